id: emscan_pds_deframer
label: PDS Deframer
category: '[emscan]'
flags: [python]

parameters:
-   id: processor
    label: Processor
    dtype: string
    default: 'sarp3'

inputs:
-   {domain: stream, dtype: float, label: bits}

outputs:
-   {domain: message, id: beacon, optional: true}

asserts:
- ${ processor.lower().startswith('sarp') }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.pds_deframer(
            processor=${processor})

documentation: |-
    Reads beacons' records from the 2400 bit/s processed data of a SARSAT Demodulator,
    each once.

    Processor is sarp3 or sarp2, and then any of ,oscillator=HZ ,tick_cycles=N
    ,zero_ratio=X ,step_ratio=X and ,rollover=TIME. Most of these constants are
    unconfirmed.

file_format: 1
