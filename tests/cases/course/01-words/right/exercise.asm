END     HM  END
X       K   =365
Y       K   =-20
Z       K   'P
