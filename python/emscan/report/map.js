// SPDX-License-Identifier: GPL-3.0-or-later
// Draws the page's map from #map-data. Names are set as text, never as HTML.
(() => {
  "use strict";
  const data = JSON.parse(document.getElementById("map-data").textContent);
  const INK = "#1f2933", RED = "#d55e00", BLUE = "#0072b2", GREEN = "#009e73";
  const ROLES = {
    candidate: { color: RED, radius: 6, named: true }, mirror: { color: RED, radius: 5, hollow: true, dashArray: "4 4", named: true },
    track: { color: BLUE, weight: 2 }, station: { color: INK, radius: 5, named: true },
    best: { color: RED, radius: 6, named: true }, iterated: { color: BLUE, radius: 3, dashArray: "6 4" },
    mean: { color: GREEN, radius: 3, dashArray: "2 4" }, truth: { color: "#e69f00", radius: 6 },
    fix: { color: "#52606d", radius: 1.5 }, lone: { color: "#7b8794", radius: 3, hollow: true },
    horizon: { color: "#7b8794", dashArray: "6 6", hollow: true }, level: { color: BLUE, weight: 2 },
    norm: { color: GREEN, dashArray: "5 4", hollow: true }, bearing: { color: INK, weight: 1.5 },
    link: { color: GREEN, weight: 0.5 }, spread: { color: INK, weight: 0 }, violation: { color: RED, weight: 2.5 }, licensed: { color: GREEN, radius: 3 },
  };
  const map = L.map("map", { zoomSnap: 0.25, maxZoom: 17, minZoom: 1, scrollWheelZoom: false, preferCanvas: data.features.features.length > 1500,
                             fadeAnimation: false, zoomAnimation: false });
  map.on("focus", () => map.scrollWheelZoom.enable());
  map.attributionControl.setPrefix("Leaflet").addAttribution("Towns: GeoNames, CC BY");
  if (data.tiles) {
    const credit = data.tiles.includes("openstreetmap.org") ? "© OpenStreetMap contributors" : "";
    L.tileLayer(data.tiles, { attribution: credit, opacity: 0.75 }).addTo(map);
  }
  L.control.scale({ imperial: false, maxWidth: 160 }).addTo(map);

  const text = (words, className, colour) => {
    const span = Object.assign(document.createElement("span"), { textContent: words, className });
    span.style.color = colour || "";
    return span;
  };
  const label = (place, words, className, colour) =>
    L.marker(place, { icon: L.divIcon({ html: text(words, className, colour), className: "", iconSize: [0, 0] }), interactive: false, keyboard: false });

  // Everything is moved to the turn of longitude of the first feature, so the date line parts nothing.
  const firstOf = (value) => (typeof value[0] === "number" ? value : firstOf(value[0]));
  const origin = data.features.features.length ? firstOf(data.features.features[0].geometry.coordinates)[0] : 0;
  const shift = (lon) => 360 * Math.round((origin - lon) / 360);
  const styleOf = (feature) => {
    const role = ROLES[feature.properties.role];
    const color = data.colours[feature.properties.key] || role.color;
    const isPoint = feature.geometry.type === "Point";
    return { weight: 1.5, ...role, color, fillColor: role.hollow ? "#fff" : color, dashArray: isPoint ? null : role.dashArray,
             fillOpacity: isPoint ? 1 : role.hollow ? 0 : 0.12, interactive: isPoint || !role.hollow };
  };
  const popup = (properties) => {
    const box = document.createElement("div");
    for (const [name, value] of Object.entries(properties))
      if (value !== null && value !== "" && name !== "key" && name !== "role")
        box.append(text(name === "name" ? value : `${name}: ${typeof value === "number" ? +value.toFixed(2) : value}`, "line"));
    return box;
  };
  const names = [], views = {}, everything = L.latLngBounds([]);
  for (const feature of data.features.features) {
    const turn = shift(firstOf(feature.geometry.coordinates)[0]), style = styleOf(feature), { key, role, name } = feature.properties;
    const layer = L.geoJSON(feature, { style, coordsToLatLng: ([lon, lat]) => L.latLng(lat, lon + turn),
                                       pointToLayer: (_, place) => L.circleMarker(place, style) });
    layer.bindPopup(() => popup(feature.properties)).addTo(map);
    if (role !== "track" || data.features.features.length < 3) everything.extend(layer.getBounds());
    if (key !== undefined) (views[`${key}${role === "mirror" ? "b" : ""}`] ||= L.latLngBounds([])).extend(layer.getBounds());
    if (style.named && feature.geometry.type === "Point") names.push([layer.getBounds().getCenter(), name.replace(", best", ""), style.color]);
  }

  const chart = L.layerGroup().addTo(map);
  function drawGrid(view) {
    const step = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30].find((each) => (view.getEast() - view.getWest()) / each < 11) || 60;
    const degrees = (value, positive, negative) => `${+Math.abs(value).toFixed(3)}°${value < 0 ? negative : positive}`;
    const style = { color: "#9aa5b1", weight: 0.6, interactive: false };
    for (let i = Math.ceil(view.getWest() / step); i * step < view.getEast(); i++) {
      L.polyline([[view.getSouth(), i * step], [view.getNorth(), i * step]], style).addTo(chart).bringToBack();
      label([view.getNorth(), i * step], degrees(L.Util.wrapNum(i * step, [-180, 180]), "E", "W"), "meridian").addTo(chart);
    }
    for (let i = Math.ceil(view.getSouth() / step); i * step < view.getNorth(); i++) {
      L.polyline([[i * step, view.getWest()], [i * step, view.getEast()]], style).addTo(chart).bringToBack();
      label([i * step, view.getEast()], degrees(i * step, "N", "S"), "parallel").addTo(chart);
    }
  }
  function redraw() {
    const view = map.getBounds(), taken = [];
    chart.clearLayers();
    drawGrid(view);
    const claim = (place, words, gap) => {
      const at = map.latLngToContainerPoint(place), box = L.bounds([at.x - 6 - gap, at.y - 7 - gap], [at.x + 10 + 6.5 * words.length + gap, at.y + 7 + gap]);
      return view.contains(place) && at.y > 20 && box.max.x < map.getSize().x - 30 && !taken.some((other) => other.intersects(box)) && taken.push(box);
    };
    for (const [place, words, colour] of names)
      if (claim(place, words, 0)) label(place, words, "name", colour).addTo(chart);
    for (const [name, lat, lon] of data.towns)
      if (taken.length < 150 && claim([lat, lon + shift(lon)], name, 5)) label([lat, lon + shift(lon)], name, "town").addTo(chart);
  }
  data.towns.sort((one, other) => other[3] - one[3]);
  map.on("moveend", redraw);

  // The part of the address after # picks the view, so a link can point at one place.
  function show() {
    const view = views[location.hash.replace("#map-", "")];
    const bounds = view ? view.pad(1).extend(view.getCenter().toBounds(30000)) : everything.isValid() ? everything.pad(0.08) : [[-60, -170], [70, 170]];
    map.fitBounds(bounds, { maxZoom: 14, animate: false });
    if (location.hash.startsWith("#map-")) map.getContainer().scrollIntoView({ block: "nearest" });
  }
  addEventListener("hashchange", show);
  show();
})();
