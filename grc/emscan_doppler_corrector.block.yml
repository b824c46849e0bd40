id: emscan_doppler_corrector
label: Doppler Corrector
category: '[emscan]'
flags: [python]

parameters:
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: real
    default: 'samp_rate'
-   id: wait_s
    label: Wait for messages (s)
    dtype: real
    default: '2'
    hide: part

inputs:
-   {domain: stream, dtype: complex}
-   {domain: message, id: doppler, optional: true}

outputs:
-   {domain: stream, dtype: complex}

asserts:
- ${ rate_hz > 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.doppler_corrector(
            rate_hz=${rate_hz}, wait_s=${wait_s})

documentation: |-
    Takes a Doppler shift out of a stream, with no step in phase.

    A message needs doppler_hz, and may have rate_hz_per_s. Those of a Pass Tracker on the
    same stream apply to the exact sample, and the stream waits for them.

file_format: 1
