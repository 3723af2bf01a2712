<opsa-mef>
  <define-initiating-event name="I"><parameter name="f"/></define-initiating-event>
  <define-initiating-event-group name="all" event-tree="T">
    <initiating-event name="I"/>
  </define-initiating-event-group>
  <define-event-tree name="T">
    <define-functional-event name="F"><label>Feed</label></define-functional-event>
    <define-sequence name="ok"/>
    <define-sequence name="transfer"><event-tree name="U"/></define-sequence>
    <define-branch name="lost"><rule name="isolate"/><sequence name="transfer"/></define-branch>
    <initial-state>
      <fork functional-event="F">
        <path state="works">
          <collect-formula><not><basic-event name="a"/></not></collect-formula>
          <sequence name="ok"/>
        </path>
        <path state="fails">
          <collect-formula><basic-event name="a"/></collect-formula>
          <branch name="lost"/>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-event-tree name="U">
    <define-sequence name="damage"/>
    <initial-state>
      <if>
        <bool value="false"/>
        <block/>
        <block><collect-expression><float value="0.5"/></collect-expression></block>
      </if>
      <collect-formula><and><house-event name="h"/><basic-event name="b"/></and></collect-formula>
      <sequence name="damage"/>
    </initial-state>
  </define-event-tree>
  <define-rule name="isolate">
    <set-house-event name="h"><constant value="true"/></set-house-event>
  </define-rule>
  <define-consequence name="melt">
    <initiating-event name="I"/><sequence name="damage"/>
  </define-consequence>
  <define-consequence-group name="release"><consequence name="melt"/></define-consequence-group>
  <model-data>
    <define-parameter name="f"><int value="3"/></define-parameter>
    <define-basic-event name="a"><float value="0.1"/></define-basic-event>
    <define-basic-event name="b"><float value="0.2"/></define-basic-event>
    <define-house-event name="h"><constant value="false"/></define-house-event>
  </model-data>
</opsa-mef>
