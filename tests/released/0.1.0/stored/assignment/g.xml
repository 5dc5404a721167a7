<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="mvn test" tests="9" skipped="0" failures="2" errors="0">
    <testsuite name="right" tests="3" skipped="0" errors="0" failures="0">
        <testcase name="empty vector" classname="right"/>
        <testcase name="three words" classname="right"/>
        <testcase name="called alone, in dirty memory" classname="right"/>
    </testsuite>
    <testsuite name="off_by_one" tests="3" skipped="0" errors="0" failures="1">
        <testcase name="empty vector" classname="off_by_one"/>
        <testcase name="three words" classname="off_by_one">
            <failure message="TOTAL: expected 002A  42  &quot;*&quot;, got 0020  32  &quot; &quot;">TOTAL: expected 002A  42  &quot;*&quot;, got 0020  32  &quot; &quot;
to replay it:
  mvn monitor driver.asm off_by_one/sum.asm
  &gt; set COUNT =3
  &gt; set VECTOR =10
  &gt; set VECTOR+2 =-3
  &gt; set VECTOR+4 =35
  &gt; continue</failure>
        </testcase>
        <testcase name="called alone, in dirty memory" classname="off_by_one"/>
    </testsuite>
    <testsuite name="counts_on_zeros" tests="3" skipped="0" errors="0" failures="1">
        <testcase name="empty vector" classname="counts_on_zeros"/>
        <testcase name="three words" classname="counts_on_zeros"/>
        <testcase name="called alone, in dirty memory" classname="counts_on_zeros">
            <failure message="ac: expected 0007  7, got 5CA1  23713">ac: expected 0007  7, got 5CA1  23713
to replay it:
  mvn monitor driver.asm counts_on_zeros/sum.asm --random-memory 1
  &gt; set COUNT =2
  &gt; set VECTOR =0
  &gt; set VECTOR+2 =7
  &gt; set 0xEF8 0xA02A
  &gt; set 0xEFA 0xCEFA
  &gt; set IC 0x0EF8
  &gt; continue</failure>
        </testcase>
    </testsuite>
</testsuites>
