<?xml version="1.0"?>
<!-- Two pumps share a load. pumps.json makes them dependent. -->
<opsa-mef name="feedwater">
  <define-fault-tree name="feedwater">
    <define-gate name="no-flow">
      <or>
        <basic-event name="tank"/>
        <and>
          <basic-event name="pump-a"/>
          <basic-event name="pump-b"/>
        </and>
      </or>
    </define-gate>
    <define-basic-event name="tank"><float value="1e-5"/></define-basic-event>
    <define-basic-event name="pump-a">
      <exponential><float value="1e-4"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="pump-b">
      <exponential><float value="1e-4"/><system-mission-time/></exponential>
    </define-basic-event>
  </define-fault-tree>
</opsa-mef>
