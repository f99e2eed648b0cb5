/** One call to a real server. Resolves to `{ status, headers, body }`. */
export async function call(server, method, path, body = undefined, headers = {}) {
  const reply = await fetch(server.url + path, { method, headers, body: body && JSON.stringify(body) });
  const text = await reply.text();
  return { status: reply.status, headers: reply.headers, body: text && JSON.parse(text) };
}

export const get = async (server, path) => (await call(server, 'GET', path)).body;
