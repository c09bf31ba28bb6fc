/** What the build has packed into the page: the worker's script, the samples and the licences. */
export function embedded(name: string, type = ""): Promise<Blob> {
  const text = atob(document.getElementById(`packed-${name}`)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const content = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(content, { headers: { "content-type": type } }).blob();
}

export async function sample(name: string): Promise<File> {
  return new File([await embedded(name)], name);
}
