\ What the EWVM lacks. Its cells are unbounded numbers, and memory has one for each address.
: 2/ 2 / ;
\ A negative number has no bits here, so as an unsigned one it is taken to have 16.
: (UNSIGNED) DUP 0< IF 65536 MOD THEN ;
: (BIT) 2 MOD ;
: AND 0 1 { a b sum bit } BEGIN a b * WHILE a -1 = b -1 = + 0= WHILE a (BIT) b (BIT) * bit * sum + TO sum a 2/ TO a b 2/ TO b bit 2* TO bit REPEAT THEN sum a b * bit * - ;
: OR 2DUP AND - + ;
: XOR 2DUP AND 2* - + ;
: LSHIFT 0 ?DO 2* LOOP ;
: ARSHIFT 0 ?DO 2/ LOOP ;
: RSHIFT DUP IF SWAP (UNSIGNED) SWAP ARSHIFT ELSE DROP THEN ;
: U< (UNSIGNED) SWAP (UNSIGNED) > ;
: (COPY) SWAP @ SWAP ! ;
: */ -ROT * SWAP / ;
: */MOD -ROT * SWAP /MOD ;
: (LENGTH) DUP 0< NEGATE SWAP BEGIN SWAP 1+ SWAP 10 (/) DUP 0= UNTIL DROP ;
: .R OVER (LENGTH) - SPACES 0 (.R) ;
: U.R SWAP (UNSIGNED) SWAP .R ;
: . 0 (.R) SPACE ;
\ Only decimal is served: the double-cell operation has this word refused by name.
: BASE 0 0 0 0 D+ DROP ;
: D2/ BASE ;
