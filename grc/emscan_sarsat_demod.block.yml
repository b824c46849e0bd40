id: emscan_sarsat_demod
label: SARSAT Demodulator
category: '[emscan]'
flags: [python]

parameters:
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: real
    default: 'samp_rate'
-   id: center_hz
    label: Centre (Hz)
    dtype: real
    default: '1544.5e6'
-   id: repeater
    label: Repeater
    dtype: enum
    default: "'sarr1'"
    options: ["'sarr1'", "'sarr2'"]
    option_labels: ["sarr1", "sarr2"]
-   id: translation_hz
    label: Translation (Hz)
    dtype: raw
    default: 'None'
    hide: part
-   id: inverted
    label: Inverted
    dtype: bool
    default: 'False'
    hide: part
-   id: search_hz
    label: Carrier search (Hz)
    dtype: real
    default: '100e3'
    hide: part
-   id: elements
    label: Elements
    dtype: file_open
    default: ''
-   id: sat
    label: Satellite
    dtype: string
    default: ''
-   id: site
    label: Site
    dtype: string
    default: ''
-   id: start
    label: Start time
    dtype: string
    default: ''
    hide: part
-   id: live
    label: Live
    dtype: bool
    default: 'False'

inputs:
-   {domain: stream, dtype: complex}

outputs:
-   {domain: stream, dtype: complex}
-   {domain: stream, dtype: float, label: bits, optional: true}
-   {domain: message, id: carrier, optional: true}
-   {domain: message, id: report, optional: true}

asserts:
- ${ 100e3 <= rate_hz <= 20e6 }
- ${ bool(elements) == bool(site) }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.sarsat_demod(
            rate_hz=${rate_hz}, center_hz=${center_hz}, repeater=${repeater},
            translation_hz=${translation_hz}, inverted=${inverted},
            search_hz=${search_hz}, elements=${elements}, sat=${sat}, site=${site},
            start=${start}, live=${live})
    callbacks:
    - set_center_hz(${center_hz})

documentation: |-
    Finds the 1544.5 MHz carrier of a search-and-rescue satellite, and gives the 406.0 to
    406.1 MHz band that it repeats, at 125 kS/s round 406.05 MHz. The second output is the
    processed data, as soft bits for a PDS Deframer.

    With elements, satellite and site (LAT,LON[,HEIGHT_M]), time and frequency are those
    at the satellite. Translation is the frequency that the repeater puts on zero; None
    takes the repeater's own.

    Tags override the rate, the centre and the start time. Live takes the time from the
    computer, as a real radio needs.

file_format: 1
