# SYNTAX TEST "source.mvn-kipple"
  10>a prose
# ^^ constant.numeric
#    ^ variable.other
#      ^^^^^ - variable.other
