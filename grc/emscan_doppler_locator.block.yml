id: emscan_doppler_locator
label: Doppler Locator
category: '[emscan]'
flags: [python]

parameters:
-   id: elements
    label: Elements
    dtype: file_open
    default: ''
-   id: sat
    label: Satellite
    dtype: string
    default: ''
-   id: height_m
    label: Emitter height (m)
    dtype: real
    default: '0'
    hide: part
-   id: orbit_error_m
    label: Orbit error (m)
    dtype: raw
    default: 'None'
    hide: part
-   id: references
    label: Reference beacons
    dtype: raw
    default: '[]'
    hide: part
-   id: processor
    label: Processor
    dtype: string
    default: 'sarp3'
    hide: part
-   id: lut
    label: Station name
    dtype: string
    default: ''
-   id: site
    label: Site
    dtype: string
    default: ''
    hide: part
-   id: simulated
    label: Simulated
    dtype: bool
    default: 'False'
    hide: part

inputs:
-   {domain: message, id: curve, optional: true}
-   {domain: message, id: row, optional: true}
-   {domain: message, id: beacon, optional: true}

outputs:
-   {domain: message, id: solution, optional: true}
-   {domain: message, id: pass, optional: true}
-   {domain: message, id: report, optional: true}

asserts:
- ${ -500 <= height_m <= 20000 }
- ${ len(elements) > 0 and len(sat) > 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.doppler_locator(
            elements=${elements}, sat=${sat}, height_m=${height_m},
            orbit_error_m=${orbit_error_m}, references=${references},
            processor=${processor}, lut=${lut}, site=${site}, simulated=${simulated})
    callbacks:
    - set_satellite(${elements}, ${sat})
    - set_errors(${height_m}, ${orbit_error_m})

documentation: |-
    Locates each curve and each beacon of a pass: two mirror places, each with its
    probability and a 95 % ellipse. Connect pass to a Campaign Sink or a Site Monitor.

    An orbit error of None follows from the elements' age. A reference beacon is
    'ID@LAT,LON[@FREQ]'.

file_format: 1
