<?xml version="1.0"?>
<opsa-mef name="cooling">
  <label>Cooling &amp; power</label>
  <define-fault-tree name="FT">
    <attributes><attribute name="room" value="1"/><attribute name="train" value="A"/></attributes>
    <define-gate name="top">
      <label>Pompe à eau</label>
      <or>
        <gate name="part.g"/>
        <and><event name="a"/><not><event name="b" type="basic-event"/></not></and>
        <house-event name="off"/>
      </or>
    </define-gate>
    <define-component name="part" role="private">
      <define-gate name="g">
        <attributes><attribute name="room" value="2"/></attributes>
        <atleast min="2"><event name="a"/><event name="b"/><event name="FT.a"/></atleast>
      </define-gate>
      <define-basic-event name="a"><parameter name="p"/></define-basic-event>
      <define-parameter name="p" unit="float"><float value="0.5"/></define-parameter>
    </define-component>
    <define-basic-event name="a"><float value="1.0E-1"/></define-basic-event>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="b"><float value="0.2"/></define-basic-event>
    <define-house-event name="off"/>
  </model-data>
</opsa-mef>
