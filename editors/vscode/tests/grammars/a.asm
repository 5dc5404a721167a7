; SYNTAX TEST "source.mvn-asm"
 LOOP LD N ; note
;^^^^ entity.name.label
;     ^^ keyword.control.instruction
;          ^^^^^^ comment.line.semicolon
  / TWO
; ^ keyword.control.instruction
 K K /1F
;^ entity.name.label
;  ^ storage.type.directive
;    ^^^ constant.numeric
  K "a; b"
;   ^^^^^^ string.quoted
 NAME <
;^^^^ entity.name.label
;     ^ storage.type.directive
