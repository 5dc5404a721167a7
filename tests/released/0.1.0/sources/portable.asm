; Both original assemblers take this.
        @   /0
START   HM  START
        #   START
