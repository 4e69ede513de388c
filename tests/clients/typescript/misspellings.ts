// Only compiled. Each call is made correctly, and then with one mistake. tsc fails if it accepts a mistake.
import type { FeatureCollection } from "geojson";
import createClient from "openapi-fetch";
import type { paths } from "./api.js";

const api = createClient<paths>();
const path = { product: "vil" } as const;

api.GET("/v1/{product}/point", { params: { path: { product: "vil" } } });
// @ts-expect-error
api.GET("/v1/{product}/point", { params: { path: { product: "hail" } } });

api.GET("/v1/{product}/point", { params: { path, query: { between: "motion" } } });
// @ts-expect-error
api.GET("/v1/{product}/point", { params: { path, query: { between: "moton" } } });

api.GET("/v1/{product}/series", { params: { path, query: { every: "day" } } });
// @ts-expect-error
api.GET("/v1/{product}/series", { params: { path, query: { every: "week" } } });

api.PUT("/v1/watches/{id}", { params: { path: { id: "depots" } }, body: { product: "vil", format: "teams" } });
// @ts-expect-error
api.PUT("/v1/watches/{id}", { params: { path: { id: "depots" } }, body: { product: "vil", format: "slack" } });

const { error } = await api.GET("/v1/{product}/radars", { params: { path } });
console.log(error?.code === "frameNotFound");
// @ts-expect-error
console.log(error?.code === "frameNotFund");

api.POST("/v1/{product}/episodes", { params: { path }, body: { points: [{ mesh: "53394611" }] } });
// @ts-expect-error
api.POST("/v1/{product}/episodes", { params: { path }, body: { pionts: [{ mesh: "53394611" }] } });

api.POST("/v1/{product}/episodes", { params: { path }, body: { type: "FeatureCollection", features: [] } });
// @ts-expect-error
api.POST("/v1/{product}/episodes", { params: { path }, body: { type: "FeatureColection", features: [] } });
// @ts-expect-error
api.POST("/v1/{product}/episodes", { params: { path }, body: { type: "FeatureCollection", featurs: [] } });

const { data: series } = await api.POST("/v1/{product}/series", { params: { path }, body: { points: [] } });
console.log(series?.places.length);
// @ts-expect-error
console.log(series?.samples);

// Storms are handed to a map in client.js. These answers are GeoJSON too.
const { data: footprint } = await api.GET("/v1/{product}/footprint", { params: { path } });
const { data: radars } = await api.GET("/v1/{product}/radars.geojson", { params: { path } });
export const layers: (FeatureCollection | undefined)[] = [footprint, radars];
