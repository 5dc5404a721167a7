        <   CUBE
        LD  N
        SC  CUBE
END     HM  END

N       K   =3
