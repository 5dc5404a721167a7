        <   DIGIT
        LV  =7
        SC  DIGIT
        LV  =10
        PD  /100
END     HM  END
