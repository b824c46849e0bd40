id: emscan_antenna_switch
label: Antenna Switch
category: '[emscan]'
flags: [python]

parameters:
-   id: driver
    label: Driver
    dtype: enum
    default: "'sim'"
    options: ["'sim'", "'radio'", "'uhd-gpio'", "'soapy-gpio'", "'serial'", "'tcp'"]
    option_labels: ["sim", "radio", "uhd-gpio", "soapy-gpio", "serial", "tcp"]
-   id: address
    label: Address or device
    dtype: string
    default: ''
    hide: "${ 'part' if 'serial' in driver or 'tcp' in driver else 'all' }"
-   id: baud
    label: Baud
    dtype: int
    default: '9600'
    hide: "${ 'part' if 'serial' in driver else 'all' }"
-   id: line_end
    label: Line end
    dtype: raw
    default: "'\\n'"
    hide: "${ 'part' if 'serial' in driver or 'tcp' in driver else 'all' }"
-   id: reply
    label: Expected reply
    dtype: string
    default: ''
    hide: "${ 'part' if 'serial' in driver or 'tcp' in driver else 'all' }"
-   id: bank
    label: GPIO bank
    dtype: string
    default: 'FP0'
    hide: "${ 'part' if 'gpio' in driver else 'all' }"
-   id: mask
    label: GPIO mask
    dtype: int
    default: '3'
    hide: "${ 'part' if 'gpio' in driver else 'all' }"

inputs:
-   {domain: message, id: command, optional: true}

outputs:
-   {domain: message, id: report, optional: true}
-   {domain: message, id: radio, optional: true}
-   {domain: message, id: selected, optional: true}

asserts:
- ${ baud > 0 }
- ${ mask > 0 or 'gpio' not in driver }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.antenna_switch(
            driver=${driver}, address=${address}, baud=${baud}, line_end=${line_end},
            reply=${reply}, bank=${bank}, mask=${mask})

documentation: |-
    Selects an antenna by its port: a port of the radio, a pattern of GPIO pins such as
    0x2, or a line of text for a relay.

    Connect radio to the command port of a Radio Source or of a stock UHD or Soapy source,
    and selected to that of a Scene Source.

file_format: 1
