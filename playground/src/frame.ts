// The script of explorer.html: see panels/explorer.ts.

onmessage = ({ source, data }: MessageEvent<string>) => {
  // Outside a sandbox, the page would run with the site's origin.
  if (source !== parent || origin !== "null") return;
  document.open();
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else runs a page's scripts and keeps the address
  document.write(data);
  document.close();
};
