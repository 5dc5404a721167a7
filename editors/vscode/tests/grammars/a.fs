\ SYNTAX TEST "source.mvn-forth"
  : 2x ( n -- m ) 2 * [char] ( ;
\   ^^ entity.name.function
\      ^^^^^^^^^^ comment.block
\                 ^ constant.numeric
\                              ^ storage.type
