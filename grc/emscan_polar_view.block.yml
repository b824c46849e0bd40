id: emscan_polar_view
label: Polar View
category: '[emscan]'
flags: [need_qt_gui, python]

parameters:
-   id: title
    label: Title
    dtype: string
    default: ''
-   id: max_elevation_deg
    label: Highest elevation (deg)
    dtype: real
    default: '10'
    hide: part
-   id: gui_hint
    label: GUI hint
    dtype: gui_hint
    hide: part

inputs:
-   {domain: message, id: levels, optional: true}
-   {domain: message, id: alarm, optional: true}

asserts:
- ${ -90 <= max_elevation_deg <= 90 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.polar_view(
            title=${title}, max_elevation_deg=${max_elevation_deg})
        ${gui_hint() % f'self.{id}.widget'}
    callbacks:
    - set_title(${title})
    - set_max_elevation_deg(${max_elevation_deg})

documentation: |-
    Peak, mean and noise against azimuth, filled in as the antenna turns, with the norms
    and the alarms. Connect both ports to a Band Aggregate. Directions above the highest
    elevation are left out.

    Drawing never holds the stream back: a view that falls behind drops its oldest
    messages.

file_format: 1
