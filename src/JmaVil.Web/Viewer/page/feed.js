import { urlOf } from "./api.js";
import { update } from "./state.js";
import { load } from "./timeline.js";

const retryDelay = 3000;

/** Lists the frames again whenever the server says that they changed. */
export function followFeed() {
  /** @type {EventSource | undefined} */
  let stream;
  let retry = 0;
  let isLoading = false;
  let isBehind = false;

  // An import announces thousands of frames, which share one listing at a time.
  async function catchUp() {
    isBehind = true;
    if (isLoading) {
      return;
    }
    isLoading = true;
    isBehind = false;
    try {
      await load();
    } catch (failure) {
      isBehind ||= !(failure instanceof DOMException && failure.name === "AbortError");
      throw failure;
    } finally {
      setTimeout(() => {
        isLoading = false;
        if (isBehind && stream?.readyState === EventSource.OPEN) {
          catchUp();
        }
      }, 1000);
    }
  }

  function connect() {
    clearTimeout(retry);
    stream?.close();

    // Browsers open six connections to a host, and a stream in each forgotten tab would use them up.
    if (document.hidden) {
      return;
    }
    stream = new EventSource(urlOf("events"));
    stream.addEventListener("frame", catchUp);
    stream.addEventListener("delete", catchUp);

    // Nothing is replayed, so each new stream begins with a listing.
    stream.addEventListener("open", () => {
      update({ offline: false });
      catchUp();
    });

    // EventSource would give up for good at a proxy's 502.
    stream.addEventListener("error", () => {
      stream?.close();
      update({ offline: true });
      retry = setTimeout(connect, retryDelay);
    });
  }

  document.addEventListener("visibilitychange", connect);
  connect();

  // A proxy that buffers the stream must not leave the page blank.
  load();
}
