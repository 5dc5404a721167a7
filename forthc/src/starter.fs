: TWICE ( n -- 2n )  DUP + ;

21 TWICE . CR
