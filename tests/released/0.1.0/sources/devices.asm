; Copies a word from disk 1 to disk 2, printer 0 and screen 7.
        GD  /301
        PD  /302
        PD  /200
        PD  /107
        HM  /0
