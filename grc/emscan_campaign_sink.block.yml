id: emscan_campaign_sink
label: Campaign Sink
category: '[emscan]'
flags: [python]

parameters:
-   id: path
    label: File
    dtype: file_save
    default: 'survey.db'
-   id: site
    label: Site name
    dtype: string
    default: ''
-   id: position
    label: Position
    dtype: string
    default: ''
-   id: antenna_height_m
    label: Antenna height (m)
    dtype: raw
    default: 'None'
    hide: part
-   id: beamwidth_deg
    label: Beamwidth (deg)
    dtype: raw
    default: 'None'
-   id: simulated
    label: Simulated
    dtype: bool
    default: 'False'
    hide: part
-   id: survey_id
    label: Add to survey
    dtype: int
    default: '0'
    hide: part

inputs:
-   {domain: message, id: levels, optional: true}
-   {domain: message, id: pass, optional: true}

outputs:
-   {domain: message, id: stored, optional: true}
-   {domain: message, id: report, optional: true}

asserts:
- ${ len(path) > 0 }
- ${ survey_id >= 0 }
- ${ beamwidth_deg is None or 0 < beamwidth_deg <= 360 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.campaign_sink(
            path=${path}, site=${site}, position=${position},
            antenna_height_m=${antenna_height_m}, beamwidth_deg=${beamwidth_deg},
            simulated=${simulated}, survey_id=${survey_id})

documentation: |-
    Stores each measurement or located pass in a campaign file, in a transaction of its
    own, for emscan analyze, report and export.

    Position is LAT,LON[,HEIGHT_M]. With Add to survey at zero, each run starts a new
    survey.

file_format: 1
