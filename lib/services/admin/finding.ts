import type { Problem } from '../../contract/admin/responses.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';

/** A problem, with the change that mends it where that is safe. That is conditional on the item that was judged. */
export type Finding = Omit<Problem, 'repaired'> & { readonly mend?: (work: UnitOfWork) => unknown };
