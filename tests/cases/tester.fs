\ A tester for suites in the form  T{ words -> cells }T , such as Forth 2012's core.fr.
\ Include it, then the suite, then say REPORT. The results are compared when the program runs.
VARIABLE PASSED   VARIABLE TRIED
VARIABLE GOT      CREATE RESULTS 32 CELLS ALLOT

: T{  1 TRIED +! ;
: ->  DEPTH DUP GOT !  0 ?DO RESULTS I CELLS + ! LOOP ;
: SAME? ( cells -- flag )
   DEPTH GOT @ <> IF CLEARSTACK FALSE EXIT THEN
   TRUE GOT @ 0 ?DO SWAP RESULTS I CELLS + @ = AND LOOP ;
: }T  SAME? IF 1 PASSED +! ELSE ." FAILED: test " TRIED ? CR THEN ;
: TESTING  POSTPONE \ ;
: REPORT  DECIMAL PASSED ? ." of " TRIED ? ." passed" CR ;
