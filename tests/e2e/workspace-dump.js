// These run in a page, and copy a workspace's databases to and from JSON without Percik's help.

export async function dumpDatabases() {
  const done = (request) =>
    new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const dump = {};
  for (const { name, version } of await indexedDB.databases()) {
    const store = (await done(indexedDB.open(name))).transaction('records').objectStore('records');
    const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
    const plain = async (value) =>
      value.data instanceof Blob
        ? {
            base64: btoa(String.fromCharCode(...new Uint8Array(await value.data.arrayBuffer()))),
            checksums: [...value.checksums],
          }
        : value;
    dump[name] = {
      version,
      records: await Promise.all(keys.map(async (key, i) => [key, await plain(values[i])])),
    };
  }
  return dump;
}

export async function layDatabases(dump) {
  for (const [name, { version, records }] of Object.entries(dump)) {
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
      const store = opening.result.createObjectStore('records');
      for (const [key, value] of records) {
        const data =
          value.base64 &&
          new Blob([Uint8Array.from(atob(value.base64), (letter) => letter.charCodeAt(0))]);
        store.put(data ? { data, checksums: Uint32Array.from(value.checksums) } : value, key);
      }
    };
    await new Promise((resolve) => (opening.onsuccess = () => resolve(opening.result.close())));
  }
}
