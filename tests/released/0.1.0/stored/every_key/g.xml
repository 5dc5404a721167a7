<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="mvn test" tests="6" skipped="0" failures="3" errors="0">
    <testsuite name="." tests="6" skipped="0" errors="0" failures="3">
        <testcase name="devices" classname="."/>
        <testcase name="call" classname="."/>
        <testcase name="start" classname="."/>
        <testcase name="too few steps" classname=".">
            <failure message="still running at 002 (MAIN) after the limit of 1 instructions">still running at 002 (MAIN) after the limit of 1 instructions
to replay it:
  mvn monitor before.asm main.asm after.asm --machine modern --line-feed &apos;!&apos;
  &gt; continue
  and type &quot;hi\n&quot;</failure>
        </testcase>
        <testcase name="too many cycles" classname=".">
            <failure message="max_cycles: expected at most 1, got 4">max_cycles: expected at most 1, got 4
to replay it:
  mvn monitor before.asm main.asm after.asm --machine modern --line-feed &apos;!&apos;
  &gt; set IC 0x000A
  &gt; continue</failure>
        </testcase>
        <testcase name="too many words" classname=".">
            <failure message="max_words: expected at most 1, got 12">max_words: expected at most 1, got 12
to replay it:
  mvn monitor before.asm main.asm after.asm --machine modern --line-feed &apos;!&apos;
  &gt; set IC 0x000A
  &gt; continue</failure>
        </testcase>
    </testsuite>
</testsuites>
