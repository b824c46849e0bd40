id: emscan_doppler_view
label: Doppler View
category: '[emscan]'
flags: [need_qt_gui, python]

parameters:
-   id: title
    label: Title
    dtype: string
    default: ''
-   id: span_s
    label: Time span (s)
    dtype: real
    default: '1200'
-   id: gui_hint
    label: GUI hint
    dtype: gui_hint
    hide: part

inputs:
-   {domain: message, id: solution, optional: true}
-   {domain: message, id: curve, optional: true}
-   {domain: message, id: row, optional: true}
-   {domain: message, id: beacon, optional: true}

asserts:
- ${ 1 <= span_s <= 7200 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.doppler_view(
            title=${title}, span_s=${span_s})
        ${gui_hint() % f'self.{id}.widget'}
    callbacks:
    - set_title(${title})
    - set_span_s(${span_s})

documentation: |-
    A Curve Extractor's waterfall, with each beacon's bursts and ID, and damaged ones in
    grey. Curves are drawn once their pass is over, and a Doppler Locator's solutions are
    listed.

    Drawing never holds the stream back: a view that falls behind drops its oldest
    messages.

file_format: 1
