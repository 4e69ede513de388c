// The viewer's table of contents. Its parts meet in state.js: each watches what it shows, and updates what its controls choose.
import { keepViewInAddress } from "./address.js";
import { offerDownloads } from "./download.js";
import { followFeed } from "./feed.js";
import { showHeading } from "./heading.js";
import { showHistory } from "./history.js";
import { takeKeys } from "./keys.js";
import { showLegend } from "./legend.js";
import { createMap } from "./map.js";
import { noticeFailures, notify } from "./notice.js";
import { showPicture } from "./picture.js";
import { showRadars } from "./radars.js";
import { showReading } from "./reading.js";
import { showSearch } from "./search.js";
import { showSeries } from "./series.js";
import { showSettings } from "./settings.js";
import { resolveShown } from "./shown.js";
import { showSites } from "./sites.js";
import { showStorms } from "./storms.js";
import { showTowns } from "./towns.js";
import { showTransport } from "./transport.js";
import { takeUploads } from "./upload.js";
import { translatePage, words } from "./words.js";

noticeFailures();
keepViewInAddress();
translatePage();
showHeading();
showTransport();
showSettings();
showLegend();
showSeries();
takeUploads();
resolveShown();
followFeed();

createMap().then((map) => {
  showPicture(map);
  showTowns(map);
  showStorms(map);
  showRadars(map);
  showReading(map);
  showSearch(map);
  showSites(map);
  showHistory(map);
  offerDownloads(map);
  takeKeys(map);
}, (failure) => {
  console.error(failure);
  notify(words().noMap, 0);
});
