        >   MAIN
        &   /0
MAIN    GD  /000
        PD  /100
        GD  /300
        PD  /301
END     HM  END
TABLE   K   =0
        K   =0
