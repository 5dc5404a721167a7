\ Pascal's triangle, computed in place.
6 CONSTANT ROWS
CREATE ROW  ROWS 1+ CELLS ALLOT

: ENTRY ( i -- address )  CELLS ROW + ;
: NEXT-ROW ( n -- )  1 SWAP 1+ DO  I 1- ENTRY @  I ENTRY +!  -1 +LOOP ;
: .ROW ( n -- )  1+ 0 DO  I ENTRY @ 3 .R  LOOP CR ;

1 0 ENTRY !
ROWS 0 DO  I .ROW  I NEXT-ROW  LOOP
