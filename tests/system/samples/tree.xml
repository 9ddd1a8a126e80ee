<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="top">
      <or>
        <gate name="pumps"/>
        <gate name="in_service"/>
        <basic-event name="pipe"/>
      </or>
    </define-gate>
    <define-gate name="pumps">
      <atleast min="2">
        <basic-event name="p1"/>
        <event name="p2"/>
        <basic-event name="p3"/>
      </atleast>
    </define-gate>
    <define-gate name="in_service">
      <and>
        <house-event name="maintenance"/>
        <basic-event name="p1"/>
      </and>
    </define-gate>
    <define-basic-event name="pipe">
      <label>Pipe bursts</label>
      <float value="0.01"/>
    </define-basic-event>
  </define-fault-tree>
  <model-data>
    <define-house-event name="maintenance"><constant value="false"/></define-house-event>
    <define-parameter name="lambda" unit="hours-1"><float value="1e-3"/></define-parameter>
    <define-basic-event name="p1">
      <exponential><parameter name="lambda"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="p2">
      <exponential><float value="1e-3"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="p3">
      <exponential><parameter name="lambda"/><float value="100"/></exponential>
    </define-basic-event>
  </model-data>
</opsa-mef>
