id: emscan_recording_sink
label: Recording Sink
category: '[emscan]'
flags: [python]

parameters:
-   id: stem
    label: File, without suffix
    dtype: file_save
    default: 'recording'
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: real
    default: 'samp_rate'
-   id: center_hz
    label: Centre (Hz)
    dtype: real
    default: '0'
-   id: as_floats
    label: As floats
    dtype: bool
    default: 'False'
-   id: live
    label: Time from the computer
    dtype: bool
    default: 'False'
-   id: description
    label: Description
    dtype: string
    default: ''
    hide: part

inputs:
-   {domain: stream, dtype: complex}

outputs:
-   {domain: message, id: report, optional: true}

asserts:
- ${ rate_hz > 0 }
- ${ len(stem) > 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.recording_sink(
            stem=${stem}, rate_hz=${rate_hz}, center_hz=${center_hz},
            as_floats=${as_floats}, live=${live}, description=${description})
    callbacks:
    - set_center_hz(${center_hz})

documentation: |-
    Records IQ as SigMF, in 16-bit integers or floats, with a new capture wherever the
    stream is tagged. It never overwrites a recording.

file_format: 1
