id: emscan_spectrum_calibrator
label: Spectrum Calibrator
category: '[emscan]'
flags: [python]

parameters:
-   id: full_scale_dbm
    label: Full scale (dBm)
    dtype: raw
    default: '-40'
-   id: unit
    label: Unit
    dtype: enum
    default: "'dBm'"
    options: ["'dBm'", "'dBuV/m'"]
    option_labels: ["dBm", "dBuV/m"]
-   id: gain_db
    label: Radio's gain (dB)
    dtype: raw
    default: 'None'
    hide: part
-   id: amplifier_db
    label: Amplifier (dB)
    dtype: raw
    default: '0'
-   id: cable_loss_db
    label: Cable loss (dB)
    dtype: raw
    default: '0'
-   id: antenna_gain_dbi
    label: Antenna gain (dBi)
    dtype: raw
    default: 'None'

inputs:
-   {domain: message, id: spectrum, optional: true}

outputs:
-   {domain: message, id: calibrated, optional: true}
-   {domain: message, id: report, optional: true}

asserts:
- ${ full_scale_dbm is not None }
- ${ 'dBm' in unit or antenna_gain_dbi is not None }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.spectrum_calibrator(
            full_scale_dbm=${full_scale_dbm}, unit=${unit}, gain_db=${gain_db},
            amplifier_db=${amplifier_db}, cable_loss_db=${cable_loss_db},
            antenna_gain_dbi=${antenna_gain_dbi})
    callbacks:
    - set_calibration(${full_scale_dbm}, ${unit}, ${gain_db}, ${amplifier_db}, ${cable_loss_db}, ${antenna_gain_dbi})

documentation: |-
    Turns dBFS into dBm at the antenna's terminals, or into dBuV/m, which needs the
    antenna's gain.

    Each part is a number, or a table's path in quotes. Full scale is the input power that
    reads 0 dBFS; emscan calibrate makes its table, from which the radio's gain picks the
    rows.

file_format: 1
