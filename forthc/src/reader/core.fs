\ The standard words that are not operations. Names in parentheses are the library's own.
: DUP 0 PICK ;
: OVER 1 PICK ;
: SWAP 1 ROLL ;
: ROT 2 ROLL ;
: -ROT ROT ROT ;
: NIP SWAP DROP ;
: TUCK SWAP OVER ;
: 2DUP OVER OVER ;
: 2DROP DROP DROP ;
: 2SWAP 3 ROLL 3 ROLL ;
: 2OVER 3 PICK 3 PICK ;
: 2ROT 5 ROLL 5 ROLL ;
: 2NIP 2SWAP 2DROP ;
: ?DUP DUP IF DUP THEN ;
: (INDEX) DUP 0< IF (UNDERFLOW) THEN >R DEPTH R> - 1- DUP 0< IF (UNDERFLOW) THEN ;
: PICK (INDEX) (CELL@) ;
: ROLL (INDEX) >R DEPTH 1- R@ (CELL@) R> SWAP >R ?DO I 1+ (CELL@) I (CELL!) LOOP DROP R> ;
: CLEARSTACK BEGIN DEPTH WHILE DROP REPEAT ;
: 2>R SWAP >R >R ;
: 2R> R> R> SWAP ;
: 2R@ I' R@ ;
: RDROP R> DROP ;
: UNLOOP RDROP RDROP ;

: TRUE -1 ;
: FALSE 0 ;
: BL 32 ;
: 1+ 1 + ;
: 1- 1 - ;
: 2+ 2 + ;
: 2- 2 - ;
: 2* 2 * ;
: 2/ 1 ARSHIFT ;
: NEGATE -1 * ;
: INVERT NEGATE 1- ;
: ABS DUP 0< IF NEGATE THEN ;
: MIN 2DUP < IF DROP ELSE NIP THEN ;
: MAX 2DUP < IF NIP ELSE DROP THEN ;
: 0= 0 = ;
: NOT 0= ;
: <> = 0= ;
: 0<> 0= 0= ;
: > SWAP < ;
: <= > 0= ;
: >= < 0= ;
: 0< 0 < ;
: 0> 0 > ;
: 0<= 0> 0= ;
: 0>= 0< 0= ;
: U> SWAP U< ;
: U<= U> 0= ;
: U>= U< 0= ;
: WITHIN OVER - -ROT - U> ;
: UMIN 2DUP U< IF DROP ELSE NIP THEN ;
: UMAX 2DUP U< IF NIP ELSE DROP THEN ;

: (+DO) TUCK MAX SWAP ;
: (U+DO) TUCK UMAX SWAP ;
: (-DO) TUCK MIN SWAP ;
: (U-DO) TUCK UMIN SWAP ;
\ The step for +LOOP. One that would reach the limit is made to pass it, which ends the loop.
: (-LOOP) - 2DUP U< IF DROP NEGATE ELSE NIP INVERT THEN ;

\ Division is floored: the machine's result is corrected when the remainder has the wrong sign.
: (WRONG?) 0< IF 0> ELSE 0< THEN ;
: MOD TUCK (MOD) OVER 0< IF DUP 0> ELSE DUP 0< THEN IF + ELSE NIP THEN ;
: / 2DUP (/) -ROT TUCK (MOD) SWAP (WRONG?) + ;
: /MOD 2DUP / (REMAINDER) ;
: S>D DUP 0< ;
: D>S DROP ;
: M* SWAP S>D ROT S>D (D*) ;
: UM* 0 TUCK (D*) ;
: M+ S>D D+ ;
: DNEGATE 0 0 2SWAP D- ;
: DABS DUP 0< IF DNEGATE THEN ;
: D2* 2DUP D+ ;
: D0= IF DROP FALSE ELSE 0= THEN ;
: D0< NIP 0< ;
: D= ROT = IF = ELSE 2DROP FALSE THEN ;
: D< ROT 2DUP = IF 2DROP U< ELSE > NIP NIP THEN ;
: D> 2SWAP D< ;
: D<> D= 0= ;
: D<= D> 0= ;
: D>= D< 0= ;
: D0<> D0= 0= ;
: D0> 0 0 D> ;
: DU< ROT 2DUP = IF 2DROP U< ELSE U> NIP NIP THEN ;
: DMIN 2OVER 2OVER D> IF 2SWAP THEN 2DROP ;
: DMAX 2OVER 2OVER D< IF 2SWAP THEN 2DROP ;
: D2/ DUP CELL 8 * 1- LSHIFT ROT 1 RSHIFT OR SWAP 2/ ;
: (REMAINDER) TUCK * ROT SWAP - SWAP ;
: UM/MOD 2 PICK OVER 2>R 0 (UD/) DROP 2R> ROT (REMAINDER) ;
: SM/REM 2 PICK OVER 2>R S>D (D/) DROP 2R> ROT (REMAINDER) ;
: FM/MOD DUP >R SM/REM OVER R@ (WRONG?) IF 1- SWAP R@ + SWAP THEN RDROP ;
: */MOD >R M* R> FM/MOD ;
: */ */MOD NIP ;
\ A double times a cell has three cells, which are divided by long division.
: (UT*) { low high u } low u UM* 0 high u UM* D+ ;
: (UT/) { u } u UM/MOD >R u UM/MOD R> ;
: M*/ { n by } DUP n XOR by XOR 0< >R DABS n ABS (UT*) by ABS (UT/) ROT R@ AND IF 1 M+ THEN R> IF DNEGATE THEN ;

: CELLS CELL * ;
: CELL+ CELL + ;
: CHARS ;
: CHAR+ 1+ ;
: ALIGNED DUP 2 (MOD) + ;
: +! TUCK @ + SWAP ! ;
: ON TRUE SWAP ! ;
: OFF FALSE SWAP ! ;
: 2@ DUP CELL+ @ SWAP @ ;
: 2! TUCK ! CELL+ ! ;
: COUNT DUP 1+ SWAP C@ ;
: BOUNDS OVER + SWAP ;
: /STRING ROT OVER + -ROT - ;
: FILL -ROT BOUNDS ?DO DUP I C! LOOP DROP ;
: ERASE 0 FILL ;
: BLANK BL FILL ;
: (COPY) SWAP C@ SWAP C! ;
: CMOVE BOUNDS ?DO DUP I (COPY) 1+ LOOP DROP ;
: CMOVE> BEGIN DUP WHILE 1- >R OVER R@ + OVER R@ + (COPY) R> REPEAT DROP 2DROP ;
: MOVE >R 2DUP U< IF R> CMOVE> ELSE R> CMOVE THEN ;
: -TRAILING BEGIN DUP WHILE 2DUP + 1- C@ BL = WHILE 1- REPEAT THEN ;
: (SIGNUM) DUP IF 0< IF -1 ELSE 1 THEN THEN ;
: COMPARE { a m b n } m n MIN 0 ?DO a I + C@ b I + C@ - ?DUP IF (SIGNUM) UNLOOP EXIT THEN LOOP m n - (SIGNUM) ;

: , HERE CELL ALLOT ! ;
: C, HERE 1 ALLOT C! ;
: ALIGN HERE 2 (MOD) ALLOT ;
: VARIABLE CREATE 0 , ;
: 2VARIABLE CREATE 0 , 0 , ;
: BUFFER: CREATE ALLOT ;
: 2CONSTANT CREATE , , DOES> 2@ ;
: VALUE CREATE , (VALUE) DOES> @ ;
: 2VALUE CREATE , , (2VALUE) DOES> 2@ ;
: 2LITERAL SWAP POSTPONE LITERAL POSTPONE LITERAL ; IMMEDIATE
: DEFER CREATE 0 , (VALUE) DOES> @ EXECUTE ;
: DEFER@ >BODY @ ;
: DEFER! >BODY ! ;
: UNUSED (DATA-END) HERE - ;
: ENVIRONMENT? 2DROP FALSE ;
\ It reserves while compiling, like ALLOT, so there is nothing to give back.
: ALLOCATE (ALLOCATE) 0 ;
: FREE DROP 0 ;
\ With no CATCH, whatever is thrown stops the program.
: THROW IF ABORT THEN ;

: SAVE-INPUT (SAVE-INPUT) 1 ;
: RESTORE-INPUT DROP (RESTORE-INPUT) ;

: SPACE ."  " ;
: SPACES BEGIN DUP 0> WHILE SPACE 1- REPEAT DROP ;
: TYPE BOUNDS ?DO I C@ EMIT LOOP ;
: (ENDS?) DUP 10 = SWAP 0< + ;
: ACCEPT { at most } 0 BEGIN KEY DUP (ENDS?) 0= WHILE OVER most < IF OVER at + C! 1+ ELSE DROP THEN REPEAT DROP ;
: STDIN 0 ;
: READ-LINE THROW { at most } 0 BEGIN DUP most < WHILE KEY DUP 0< IF DROP DUP 0<> 0 EXIT THEN DUP 10 <> WHILE OVER at + C! 1+ REPEAT DROP THEN TRUE 0 ;
\ Takes the character that KEY gave, and reads the rest of the number that it starts.
: (DIGIT?) DUP 48 < IF DROP FALSE ELSE 58 < THEN ;
: ATOI BEGIN DUP 0> OVER 33 < * WHILE DROP KEY REPEAT DUP 45 = IF DROP -1 KEY ELSE 1 SWAP THEN 0 SWAP BEGIN DUP (DIGIT?) WHILE 48 - SWAP 10 * + KEY REPEAT DROP * ;

\ Pictured output. The buffer's first cell is the offset of the latest character held.
: BASE (BASE) ;
: DECIMAL 10 BASE ! ;
: HEX 16 BASE ! ;
: <# (HELD-BYTES) (HELD) ! ;
: HOLD (HELD) @ 1- DUP CELL < IF (OVERFLOW) THEN DUP (HELD) ! (HELD) + C! ;
: HOLDS BEGIN DUP WHILE 1- 2DUP + C@ HOLD REPEAT 2DROP ;
: SIGN 0< IF 45 HOLD THEN ;
: # OVER >R BASE @ 0 (UD/) OVER BASE @ * R> SWAP - DUP 9 > IF 7 + THEN 48 + HOLD ;
: #S BEGIN # 2DUP D0= UNTIL ;
: #> 2DROP (HELD) @ DUP (HELD) + (HELD-BYTES) ROT - ;
: (DIGIT) DUP 96 > IF 32 - THEN DUP 64 > IF 55 - ELSE DUP (DIGIT?) IF 48 - ELSE DROP 99 THEN THEN ;
: >NUMBER BEGIN DUP WHILE OVER C@ (DIGIT) DUP BASE @ < WHILE >R 2SWAP BASE @ 0 (D*) R> 0 D+ 2SWAP 1 /STRING REPEAT DROP THEN ;
: D.R >R TUCK DABS <# #S ROT SIGN #> R> OVER - SPACES TYPE ;
: D. 0 D.R SPACE ;
: UD.R >R <# #S #> R> OVER - SPACES TYPE ;
: UD. 0 UD.R SPACE ;
: .R >R S>D R> D.R ;
: U.R 0 SWAP D.R ;
\ EXIT keeps a word from being put in place of each of its many uses.
: . 0 .R SPACE EXIT ;
: U. 0 U.R SPACE EXIT ;
: ? @ . ;
: .S ." <" DEPTH 0 .R ." > " DEPTH 0 ?DO I (CELL@) . LOOP ;
