END     HM  END         ; the machine starts here, and halts at once
A       K   =42         ; `=` marks a decimal number
B       K   /2A         ; `/` marks a hexadecimal one
C       K   'M          ; `'` gives the code of a character
D       K   =-1
