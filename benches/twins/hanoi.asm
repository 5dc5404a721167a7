; The moves of five discs, as pairs of letters. Only return addresses are stacked: each call undoes
; its own exchange of pegs.
        SC  HANOI
        LV  =0
END     HM  END
HANOI   K   /0
        LD  N
        JZ  BACK
        SB  ONE
        MM  N
        AD  N
        AD  PUSHER
        MM  PUSH
        LD  HANOI
PUSH    K   /0
        SC  SWAP_TO
        SC  HANOI
        SC  SWAP_TO
        LD  FROM
        PD  /100
        LD  TO
        PD  /100
        SC  SWAP_FROM
        SC  HANOI
        SC  SWAP_FROM
        LD  N
        AD  N
        AD  POPPER
        MM  POP
POP     K   /0
        MM  HANOI
        LV  =1
        AD  N
        MM  N
BACK    RS  HANOI
SWAP_TO K   /0
        LD  PEGS
        SB  FROM
        SB  TO
        MM  TO
        RS  SWAP_TO
SWAP_FROM K /0
        LD  PEGS
        SB  FROM
        SB  TO
        MM  FROM
        RS  SWAP_FROM
N       K   =5
FROM    K   'A
TO      K   'C
PEGS    K   =198            ; the sum of the three letters
ONE     K   =1
PUSHER  MM  /F00
POPPER  LD  /F00
