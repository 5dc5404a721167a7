END     HM  END         ; a máquina começa aqui, e já para
A       K   =42         ; `=` indica um número decimal
B       K   /2A         ; `/` indica um número hexadecimal
C       K   'M          ; `'` dá o código de um caractere
D       K   =-1
