; A hexadecimal number where a decimal one is meant.
END     HM  END
X       K   /365
Y       K   =-20
Z       K   'P
