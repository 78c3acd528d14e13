import type { DenyListSettings } from '../contract/environment.ts';
import { ApiError } from '../contract/errors.ts';
import { extensionOf } from '../rules/text/names.ts';

/** Extensions and the media types that clients declare for them. Allowing an extension allows its types. */
const TYPES_BY_EXTENSION: Readonly<Record<string, readonly string[]>> = {
  exe: [
    'application/x-msdownload',
    'application/x-msdos-program',
    'application/x-dosexec',
    'application/x-ms-dos-executable',
    'application/vnd.microsoft.portable-executable',
  ],
  elf: ['application/x-executable', 'application/x-elf', 'application/x-pie-executable'],
  so: ['application/x-sharedlib'],
  dylib: ['application/x-mach-binary'],
  msi: ['application/x-msi', 'application/x-ms-installer'],
  bat: ['application/x-bat', 'application/bat'],
  ps1: ['application/x-powershell'],
  vbs: ['text/vbscript', 'application/x-vbscript'],
  hta: ['application/hta'],
  lnk: ['application/x-ms-shortcut'],
  sh: ['application/x-sh', 'application/x-shellscript', 'text/x-sh', 'text/x-shellscript'],
  csh: ['application/x-csh'],
  py: ['text/x-python', 'text/x-python-script', 'text/x-script.python', 'application/x-python'],
  pyc: ['application/x-python-code'],
  rb: ['application/x-ruby', 'text/x-ruby', 'text/x-ruby-script'],
  pl: ['application/x-perl', 'text/x-perl', 'text/x-perl-script'],
  php: ['application/x-php', 'application/x-httpd-php', 'text/x-php', 'text/php'],
  js: ['text/javascript', 'application/javascript', 'application/x-javascript'],
  jar: ['application/java-archive', 'application/x-java-archive'],
  class: ['application/java-vm'],
  jnlp: ['application/x-java-jnlp-file'],
  apk: ['application/vnd.android.package-archive'],
  deb: ['application/vnd.debian.binary-package', 'application/x-debian-package'],
  rpm: ['application/x-rpm'],
  dmg: ['application/x-apple-diskimage'],
};

const OTHER_EXTENSIONS = `
  com scr pif cpl dll sys drv ocx msp mst msc msix appx application gadget scf reg
  cmd psm1 vbe jse wsf wsh ws sct
  bash zsh ksh fish command run appimage app pkg scpt applescript
  pyw pyz cgi phar phtml php3 php4 php5 asp aspx jsp war`
  .trim()
  .split(/\s+/);

function deniedEntries({ add, remove }: DenyListSettings): Set<string> {
  const tidy = (entry: string): string => entry.toLowerCase().replace(/^\./, '');
  const allowed = new Set(remove.map(tidy));
  const builtIn = [...Object.keys(TYPES_BY_EXTENSION), ...OTHER_EXTENSIONS]
    .filter((extension) => !allowed.has(extension))
    .flatMap((extension) => [extension, ...(TYPES_BY_EXTENSION[extension] ?? [])]);
  return new Set([...builtIn.filter((entry) => !allowed.has(entry)), ...add.map(tidy)]);
}

/** The type without its parameters, or `null` if the text is not a media type. */
export function readMediaType(declared: string | undefined): string | null {
  return /^\s*([\w.+-]+\/[\w.+-]+)\s*(;|$)/.exec(declared ?? '')?.[1]?.toLowerCase() ?? null;
}

export function assertAllowedType(
  filename: string,
  declaredType: string | null,
  settings: DenyListSettings,
): void {
  const denied = deniedEntries(settings);
  const extension = extensionOf(filename);
  const refuse = (what: string): never => {
    throw new ApiError(
      'TYPE_DENIED',
      `This server does not accept ${what}. To share one, put it in a zip archive, or ask an admin for the flag anyType.`,
    );
  };
  if (denied.has(extension)) refuse(`.${extension} files`);
  if (declaredType !== null && denied.has(declaredType)) refuse(`files of type ${declaredType}`);
}
