// The service worker. It keeps one whole version of the site, and serves only that.
// The build gives it FILES and VERSION.

// Several playgrounds may share a host, each under its own path.
const PREFIX = `mvn ${self.registration.scope} `;
const CACHE = PREFIX + VERSION;

self.addEventListener("install", (event) => {
  const fresh = FILES.map((name) => new Request(name, { cache: "no-cache" }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(fresh)));
});

// A new version waits until the old one's tabs are closed, so that none gets files of both.
self.addEventListener("activate", (event) => {
  const isOld = (name) => name.startsWith(PREFIX) && name !== CACHE;
  const removal = caches
    .keys()
    .then((all) => Promise.all(all.filter(isOld).map((it) => caches.delete(it))));
  event.waitUntil(removal.then(() => self.clients.claim()));
});

self.addEventListener("fetch", (event) => {
  const address = event.request.url.split(/[?#]/)[0].replace(/\/$/, "/index.html");
  const kept = caches.open(CACHE).then((cache) => cache.match(address));
  event.respondWith(kept.then((response) => response ?? fetch(event.request)));
});
