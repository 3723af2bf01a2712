<!DOCTYPE open-psa>
<open-psa>
  <define-gate name="top"><cardinality min="1" max="2"><event name="a"/><event name="m"/><true/></cardinality></define-gate>
  <define-basic-event name="a">
    <exponential><parameter name="rate"/><mission-time/></exponential>
  </define-basic-event>
  <define-basic-event name="b">
    <switch>
      <case><lt><pi/><int value="3"/></lt><float value="0.1"/></case>
      <histogram><float value="0"/><bin><float value="1"/><float value="0.2"/></bin></histogram>
    </switch>
  </define-basic-event>
  <define-parameter name="rate" unit="years-1">
    <lognormal-deviate><float value="1e-3"/><int value="3"/><float value="0.95"/></lognormal-deviate>
  </define-parameter>
  <define-CCF-group name="pumps" model="MGL">
    <members><basic-event name="m"/><basic-event name="n"/></members>
    <factors><factor level="2"><float value="0.1"/></factor></factors>
    <distribution><float value="0.01"/></distribution>
  </define-CCF-group>
  <define-substitution name="exchange" type="exchange-event">
    <hypothesis><and><basic-event name="a"/><basic-event name="m"/></and></hypothesis>
    <source><basic-event name="a"/></source>
    <target><basic-event name="b"/></target>
  </define-substitution>
  <define-alignment name="year">
    <define-phase name="power" time-fraction="0.75"/>
    <define-phase name="outage" time-fraction="0.25">
      <set-gate name="top" direction="both"><not><basic-event name="b"/></not></set-gate>
      <set-basic-event name="a" direction="backward"><float value="1"/></set-basic-event>
      <set-parameter name="rate"><float value="2"/></set-parameter>
    </define-phase>
  </define-alignment>
</open-psa>
