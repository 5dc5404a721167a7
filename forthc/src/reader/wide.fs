\ With 32-bit cells a double has 64 bits, which the IR lacks. So its arithmetic is done by cells.
: D+ ROT + >R TUCK + TUCK U> R> SWAP - ;
: D- ROT SWAP - >R 2DUP U< R> + >R - R> ;

\ Long multiplication, with digits of 16 bits.
: (HALVES) DUP 65535 AND SWAP 16 RSHIFT ;
: (MIDDLE) DUP 16 LSHIFT SWAP 16 RSHIFT D+ ;
: UM* (HALVES) ROT (HALVES) { a b c d } a c * b d * a d * (MIDDLE) b c * (MIDDLE) ;
: (D*) { a b c d } a c UM* a d * + b c * + ;

\ Long division, a bit at a time. The quotient's bits enter the low cell as the dividend's leave it.
: (NEXT-BIT) { u } DUP 0< >R D2* DUP u U< 0= R> OR IF u - SWAP 1+ SWAP THEN ;
: UM/MOD { u } ?DUP IF DUP u (U/) u * - 32 0 DO u (NEXT-BIT) LOOP SWAP ELSE u 2DUP (U/) (REMAINDER) THEN ;
: SM/REM { n } DUP >R DABS n ABS UM/MOD R@ n XOR 0< IF NEGATE THEN R> 0< IF SWAP NEGATE SWAP THEN ;
\ The library divides a double only by a number of one cell.
: (UD/) DROP >R 0 R@ UM/MOD R> SWAP >R UM/MOD NIP R> ;
