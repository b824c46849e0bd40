id: emscan_recording_source
label: Recording Source
category: '[emscan]'
flags: [python]

parameters:
-   id: path
    label: File
    dtype: file_open
    default: ''
-   id: format
    label: Format
    dtype: string
    default: ''
    hide: part
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: raw
    default: 'None'
    hide: part
-   id: center_hz
    label: Centre (Hz)
    dtype: raw
    default: 'None'
    hide: part
-   id: start
    label: Start time
    dtype: string
    default: ''
    hide: part
-   id: channel
    label: Channel
    dtype: int
    default: '0'
    hide: part

outputs:
-   {domain: stream, dtype: complex}
-   {domain: message, id: report, optional: true}

asserts:
- ${ len(path) > 0 }
- ${ rate_hz is None or rate_hz > 0 }
- ${ channel >= 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.recording_source(
            path=${path}, format=${format}, rate_hz=${rate_hz}, center_hz=${center_hz},
            start=${start}, channel=${channel})

documentation: |-
    Plays a SigMF, WAV or raw recording once, with rx_rate, rx_freq and rx_time tags.

    Format (cf32, ci16, ci8 or cu8), rate, centre and start are needed only where neither
    the metadata nor the name gives them.

file_format: 1
