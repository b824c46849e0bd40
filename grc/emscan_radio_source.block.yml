id: emscan_radio_source
label: Radio Source
category: '[emscan]'
flags: [throttle, python]

parameters:
-   id: driver
    label: Driver
    dtype: enum
    default: "'uhd'"
    options: ["'uhd'", "'soapy'", "'zmq'"]
    option_labels: ["uhd", "soapy", "zmq"]
-   id: args
    label: Arguments
    dtype: string
    default: 'type=b200'
-   id: address
    label: Address
    dtype: string
    default: ''
    hide: "${ 'part' if 'zmq' in driver else 'all' }"
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: real
    default: 'samp_rate'
-   id: center_hz
    label: Centre (Hz)
    dtype: real
    default: '1602e6'
-   id: gain_db
    label: Gain (dB)
    dtype: raw
    default: '30'
-   id: bandwidth_hz
    label: Bandwidth (Hz)
    dtype: raw
    default: 'None'
    hide: part
-   id: port
    label: Antenna port
    dtype: string
    default: ''
    hide: part

inputs:
-   {domain: message, id: command, optional: true}

outputs:
-   {domain: stream, dtype: complex}
-   {domain: message, id: report, optional: true}

asserts:
- ${ rate_hz > 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.radio_source(
            driver=${driver}, args=${args}, address=${address}, rate_hz=${rate_hz},
            center_hz=${center_hz}, gain_db=${gain_db}, bandwidth_hz=${bandwidth_hz},
            port=${port})
    callbacks:
    - set_center_hz(${center_hz})
    - set_gain_db(${gain_db})

documentation: |-
    A UHD, SoapySDR or ZeroMQ source that reads each frequency back, and reports a bad
    command instead of dying of it.

    The arguments must name the device: type=b200 for UHD, or driver=rtlsdr for SoapySDR.
    Set the estimator's source to live.

file_format: 1
