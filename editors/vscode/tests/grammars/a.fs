\ SYNTAX TEST "source.mvn-forth"
  : 2x ( n -- m ) 2 * [char] ( ;
\   ^^ entity.name.function
\      ^^^^^^^^^^ comment.block
\                 ^ constant.numeric
\                              ^ storage.type
  postpone ( u+do s\" a\"b" immediate
\ ^^^^^^^^ keyword.control
\            ^^^^ keyword.control
\                 ^^^^^^^^^ string.quoted
\                           ^^^^^^^^^ storage.type
