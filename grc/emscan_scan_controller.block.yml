id: emscan_scan_controller
label: Scan Controller
category: '[emscan]'
flags: [python]

parameters:
-   id: pattern
    label: Pattern
    dtype: enum
    default: "'azimuth'"
    options: ["'azimuth'", "'hemisphere'", "'combined'"]
    option_labels: ["azimuth", "hemisphere", "combined"]
-   id: step_deg
    label: Step (deg)
    dtype: real
    default: '15'
-   id: sky_step_deg
    label: Sky step (deg)
    dtype: real
    default: '0'
    hide: part
-   id: elevation_deg
    label: Elevation (deg)
    dtype: real
    default: '0'
    hide: part
-   id: start_deg
    label: First azimuth (deg)
    dtype: real
    default: '0'
    hide: part
-   id: span_deg
    label: Span (deg)
    dtype: real
    default: '360'
    hide: part
-   id: average
    label: Frames to average
    dtype: int
    default: '100'
-   id: port
    label: Directional port
    dtype: string
    default: ''
-   id: omni_port
    label: Omni port
    dtype: string
    default: ''
-   id: terminator_port
    label: Terminator port
    dtype: string
    default: ''
    hide: part
-   id: band
    label: Band
    dtype: string
    default: ''
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: real
    default: 'samp_rate'
    hide: "${ 'part' if band else 'all' }"
-   id: fft_size
    label: FFT size
    dtype: int
    default: '1024'
    hide: "${ 'part' if band else 'all' }"
-   id: usable_fraction
    label: Usable fraction
    dtype: real
    default: '0.75'
    hide: "${ 'part' if band else 'all' }"
-   id: avoid_dc
    label: Avoid DC
    dtype: bool
    default: 'True'
    hide: "${ 'part' if band else 'all' }"
-   id: radio_reports
    label: Radio reports
    dtype: bool
    default: 'False'
    hide: "${ 'part' if band else 'all' }"
-   id: rotator_settle_s
    label: Rotator settling (s)
    dtype: real
    default: '0.5'
    hide: part
-   id: switch_settle_s
    label: Switch settling (s)
    dtype: real
    default: '0.1'
    hide: part
-   id: retune_settle_s
    label: Retune settling (s)
    dtype: real
    default: '0.1'
    hide: part
-   id: attempts
    label: Attempts
    dtype: int
    default: '3'
    hide: part
-   id: silence_timeout_s
    label: Silence timeout (s)
    dtype: real
    default: '5'
    hide: part

inputs:
-   {domain: message, id: report, optional: true}

outputs:
-   {domain: message, id: rotator, optional: true}
-   {domain: message, id: switch, optional: true}
-   {domain: message, id: radio, optional: true}
-   {domain: message, id: position, optional: true}
-   {domain: message, id: dwell, optional: true}
-   {domain: message, id: status, optional: true}

asserts:
- ${ 0.1 <= step_deg <= 180 }
- ${ average >= 1 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.scan_controller(
            pattern=${pattern}, step_deg=${step_deg}, sky_step_deg=${sky_step_deg},
            elevation_deg=${elevation_deg}, start_deg=${start_deg}, span_deg=${span_deg},
            average=${average}, port=${port}, omni_port=${omni_port},
            terminator_port=${terminator_port}, band=${band}, rate_hz=${rate_hz},
            fft_size=${fft_size}, usable_fraction=${usable_fraction},
            avoid_dc=${avoid_dc}, radio_reports=${radio_reports},
            rotator_settle_s=${rotator_settle_s}, switch_settle_s=${switch_settle_s},
            retune_settle_s=${retune_settle_s}, attempts=${attempts},
            silence_timeout_s=${silence_timeout_s})

documentation: |-
    Sets the devices, waits for them, lets them settle, and asks the estimator for a
    dwell. It ends the flowgraph when the scan is done.

    Connect each output to a command port, and every report port back. A device that is
    not connected is not waited for.

    With a band, it tunes the radio across it: give the estimator's rate and FFT size, and
    put a Spectrum Stitcher after the estimator. Radio reports is True for a Radio Source,
    and False for a stock source or a Scene Source.

file_format: 1
