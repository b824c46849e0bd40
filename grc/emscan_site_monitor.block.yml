id: emscan_site_monitor
label: Site Monitor
category: '[emscan]'
flags: [python]

parameters:
-   id: path
    label: Campaign
    dtype: file_save
    default: 'sites.db'
-   id: radius_km
    label: Site radius (km)
    dtype: real
    default: '50'
    hide: part
-   id: span_hz
    label: Site span (Hz)
    dtype: real
    default: '100e3'
    hide: part
-   id: alert_passes
    label: Passes for an alert
    dtype: int
    default: '8'
-   id: alert_radius_km
    label: Radius for an alert (km)
    dtype: real
    default: '12'
-   id: spool
    label: Spool folder
    dtype: string
    default: ''
-   id: command
    label: Command
    dtype: string
    default: ''
    hide: part

inputs:
-   {domain: message, id: solution, optional: true}
-   {domain: message, id: pass, optional: true}

outputs:
-   {domain: message, id: alert, optional: true}
-   {domain: message, id: report, optional: true}

asserts:
- ${ 1 <= radius_km <= 500 }
- ${ alert_passes >= 1 }
- ${ alert_radius_km > 0 }
- ${ len(path) > 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.site_monitor(
            path=${path}, radius_km=${radius_km}, span_hz=${span_hz},
            alert_passes=${alert_passes}, alert_radius_km=${alert_radius_km},
            spool=${spool}, command=${command})
    callbacks:
    - set_alert_rule(${alert_passes}, ${alert_radius_km})

documentation: |-
    Stores solutions or whole passes, groups them into interference sites, and raises an
    alert once for each site, and again on a material change.

    Alerts also go to the spool folder as text and JSON, and to the command's standard
    input as JSON. The command is run without a shell.

file_format: 1
