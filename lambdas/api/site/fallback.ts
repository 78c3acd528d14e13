import { ApiError } from '../../../lib/contract/errors.ts';
import { pathOf, ROUTES } from '../../../lib/contract/routes.ts';
import { isId } from '../../../lib/rules/secrets/ids.ts';
import { wantsPage } from '../../middleware/audience.ts';
import { httpHandler } from '../../middleware/endpoint.ts';
import { redirectTo } from '../../middleware/responses.ts';
import { howToUpload } from '../../middleware/uploadInput.ts';
import { withRefusalPages } from '../../present/guest/refusalPage.ts';

function matches(template: string, path: string): boolean {
  const expected = template.split('/');
  const given = path.split('/');
  return (
    expected.length === given.length &&
    expected.every((part, at) => part.startsWith('{') || part === given[at])
  );
}

/** A link's last segment is decoration, so one that was cut off just before it can still be followed. */
function lacksOnlyItsName(path: string): boolean {
  return /^\/[sf]\//.test(path) && isId(path.slice('/s/'.length));
}

export const handler = withRefusalPages(
  'page',
  httpHandler(({ method, path, headers, origin }) => {
    if (wantsPage(headers) && lacksOnlyItsName(path)) return redirectTo(`${path}/link`);
    const routes = Object.values(ROUTES).filter((route) => matches(route.path, path));
    const allow = [...new Set(routes.flatMap((route) => route.methods))].join(', ');
    // This is what `curl -T` sends.
    const advice = method === 'PUT' ? ` ${howToUpload(origin + pathOf('upload', {}))}` : '';
    if (!allow) throw new ApiError('NOT_FOUND', `No such route. /api/openapi.json lists them all.${advice}`);
    throw new ApiError('METHOD_NOT_ALLOWED', `This route takes ${allow}, not ${method}.${advice}`, {
      headers: { allow },
    });
  }),
);
