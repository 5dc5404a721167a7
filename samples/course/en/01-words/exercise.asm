END     HM  END
X       K   =0          ; 365
Y       K   =0          ; -20
Z       K   =0          ; the letter P
