\ A program that never names BASE, HEX or <# prints in decimal, which the runtime does in less room.
: DECIMAL ;
: .R (.R) ;
: U.R (U.R) ;
