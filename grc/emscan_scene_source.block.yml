id: emscan_scene_source
label: Scene Source
category: '[emscan]'
flags: [throttle, python]

parameters:
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: real
    default: 'samp_rate'
-   id: center_hz
    label: Centre (Hz)
    dtype: real
    default: '0'
-   id: emitters
    label: Emitters
    dtype: raw
    default: "[{'kind': 'carrier', 'freq_hz': 100e3, 'azimuth_deg': 67, 'power_dbm': -110}]"
    hide: part
-   id: antennas
    label: Antennas
    dtype: raw
    default: "[{'port': 'A', 'gain_dbi': 12, 'beamwidth_deg': 30}, {'port': 'B'}]"
    hide: part
-   id: noise_figure_db
    label: Noise figure (dB)
    dtype: real
    default: '5'
-   id: full_scale_dbm
    label: Full scale (dBm)
    dtype: real
    default: '-40'
    hide: part
-   id: dc_spike_dbfs
    label: DC spike (dBFS)
    dtype: raw
    default: 'None'
    hide: part
-   id: flat_fraction
    label: Flat fraction
    dtype: real
    default: '1'
    hide: part
-   id: latency_s
    label: Latency (s)
    dtype: real
    default: '0'
    hide: part
-   id: seed
    label: Seed
    dtype: int
    default: '1'
    hide: part
-   id: start
    label: Start time
    dtype: string
    default: ''
    hide: part
-   id: speed
    label: Speed
    dtype: real
    default: '1'
-   id: on_demand
    label: On demand
    dtype: bool
    default: 'False'
-   id: site
    label: Site
    dtype: string
    default: '0, 0'
    hide: part
-   id: scene_file
    label: Scene file
    dtype: file_open
    default: ''
    hide: part

inputs:
-   {domain: message, id: command, optional: true}

outputs:
-   {domain: stream, dtype: complex}

asserts:
- ${ rate_hz > 0 }
- ${ speed >= 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.scene_source(
            rate_hz=${rate_hz}, center_hz=${center_hz}, emitters=${emitters},
            antennas=${antennas}, noise_figure_db=${noise_figure_db},
            full_scale_dbm=${full_scale_dbm}, dc_spike_dbfs=${dc_spike_dbfs},
            flat_fraction=${flat_fraction}, latency_s=${latency_s}, seed=${seed},
            start=${start}, speed=${speed}, on_demand=${on_demand}, site=${site},
            scene_file=${scene_file})
    callbacks:
    - set_center_hz(${center_hz})
    - set_speed(${speed})
    - set_emitters(${emitters}, ${scene_file})

documentation: |-
    A simulated radio on a simulated antenna.

    An emitter has kind (carrier, noise, pulsed, chirp or a test-coded beacon), freq_hz,
    azimuth_deg, elevation_deg, power_dbm, bandwidth_hz, period_s and duty; with elements
    and sat, it flies that orbit over the site. A scene file is a station file, whose
    emitters, repeater, site and start are taken. An antenna has port, gain_dbi,
    beamwidth_deg, side_lobe_db and terminated.

    Speed is simulated seconds per second, so no throttle is needed; zero is unlimited. On
    demand, it makes only the samples that the estimator's demand port asks for, and a
    scan gives the same result on every run.

file_format: 1
