id: emscan_band_aggregate
label: Band Aggregate
category: '[emscan]'
flags: [python]

parameters:
-   id: peak_threshold_db
    label: Peak threshold (dB)
    dtype: raw
    default: 'None'
-   id: mean_threshold_db
    label: Mean threshold (dB)
    dtype: raw
    default: 'None'
-   id: noise_threshold_db
    label: Noise threshold (dB)
    dtype: raw
    default: 'None'
-   id: band
    label: Band
    dtype: string
    default: ''
    hide: part
-   id: norms
    label: Norms
    dtype: raw
    default: 'None'
    hide: part

inputs:
-   {domain: message, id: spectrum, optional: true}

outputs:
-   {domain: message, id: levels, optional: true}
-   {domain: message, id: alarm, optional: true}

asserts:
- ${ peak_threshold_db is None or abs(peak_threshold_db) < 400 }
- ${ mean_threshold_db is None or abs(mean_threshold_db) < 400 }
- ${ noise_threshold_db is None or abs(noise_threshold_db) < 400 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.band_aggregate(
            peak_threshold_db=${peak_threshold_db},
            mean_threshold_db=${mean_threshold_db},
            noise_threshold_db=${noise_threshold_db}, band=${band}, norms=${norms})
    callbacks:
    - set_thresholds(${peak_threshold_db}, ${mean_threshold_db}, ${noise_threshold_db})
    - set_band(${band})
    - set_norms(${norms})

documentation: |-
    Adds noise, mean, peak and class to each spectrum, as in Report ITU-R SM.2454.

    Thresholds are absolute levels in the spectrum's unit; None turns one off. Each level
    above its threshold gives one message on the alarm port. So does each violation of the
    norms, which are written like emscan.norms('licences.csv', '55.75, 37.62', unit='dBm',
    gain_dbi=12, beamwidth_deg=30).

file_format: 1
