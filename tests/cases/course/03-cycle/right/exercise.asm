        LV  =4
        ML  A
        MM  RES
END     HM  END
A       K   =5
RES     K   =0
