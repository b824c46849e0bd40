id: emscan_spectrum_stitcher
label: Spectrum Stitcher
category: '[emscan]'
flags: [python]

inputs:
-   {domain: message, id: spectrum, optional: true}

outputs:
-   {domain: message, id: stitched, optional: true}

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.spectrum_stitcher()

documentation: |-
    Joins the hops of one scan step into one spectrum. It follows the estimator whenever
    the Scan Controller is given a band.

file_format: 1
