import { AREAS, type DECLARED } from './areas.ts';
import type { Route, Routes } from './route.ts';

export type RouteName = keyof typeof DECLARED;

type Address<Name extends RouteName> = Pick<Route, 'methods'> &
  Pick<(typeof DECLARED)[Name], 'path' | 'needs'> & { readonly area: string };

/** The routes without their schemas. Bundles get this as plain data, from lib/build/inlineRoutes.ts. */
export const ROUTES = Object.fromEntries(
  Object.entries<Routes>(AREAS).flatMap(([area, routes]) =>
    Object.entries(routes).map(([name, { methods, path, needs }]) => [name, { methods, path, needs, area }]),
  ),
) as { readonly [Name in RouteName]: Address<Name> };
