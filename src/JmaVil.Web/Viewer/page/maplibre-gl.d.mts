// The build serves MapLibre's bundle under this name, beside the page's own modules.
export * from "maplibre-gl";
