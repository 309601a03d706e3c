import {
  computed,
  inject,
  provide,
  ref,
  shallowReactive,
  watchEffect,
  type ComputedRef,
  type InjectionKey,
  type Ref,
} from 'vue';
import type { Failure } from '../../../core/messages';
import type { Catalogue } from '../../../shared/api/experiments';
import { useDrafts } from '../../state/drafts';
import { valueAt, withValue, type Address } from '../../state/json';

/** What the parts of the form share. */
export interface Form {
  catalogue: Readonly<Ref<Catalogue | undefined>>;
  failure: Readonly<Ref<Failure | undefined>>;
  /** The dotted paths of the fields on show. */
  shown: Map<symbol, string>;
  /** The field on show that comes nearest to the failure. */
  culprit: ComputedRef<symbol | undefined>;
  /** The help of the field under the pointer or in focus. */
  hint: Ref<string>;
  read(address: Address): unknown;
  write(address: Address, value: unknown): void;
}

const FORM: InjectionKey<Form> = Symbol('form');

const isWithin = (path: string, outer: string): boolean => `${path}.`.startsWith(`${outer}.`);

export function provideForm(catalogue: Form['catalogue'], failure: Form['failure']): Form {
  const drafts = useDrafts();
  const shown = shallowReactive(new Map<symbol, string>());
  const culprit = computed(() => {
    const path = failure.value?.path?.replace(/\["?([^\]"]*)"?\]/g, '.$1');
    if (!path) return undefined;
    const matches = [...shown].filter(
      ([, own]) => isWithin(path, own) || isWithin(path, `sweep.${own}`) || isWithin(`sweep.${path}`, own),
    );
    const depth = (own: string): number => own.replace(/^sweep\./, '').length;
    return matches.sort(([, left], [, right]) => depth(right) - depth(left))[0]?.[0];
  });
  const form: Form = {
    catalogue,
    failure,
    shown,
    culprit,
    hint: ref(''),
    read: (address) => valueAt(drafts.experiment, address),
    write: (address, value) => drafts.edit(withValue(drafts.experiment, address, value), address.join('.')),
  };
  provide(FORM, form);
  return form;
}

export function useForm(): Form {
  return inject(FORM) as Form;
}

/** Puts a field on show, and gives the failure whenever it is this field's. */
export function useFieldFailure(path: () => string): ComputedRef<Failure | undefined> {
  const { shown, culprit, failure } = useForm();
  const field = Symbol();
  watchEffect((onCleanup) => {
    shown.set(field, path());
    onCleanup(() => shown.delete(field));
  });
  return computed(() => (culprit.value === field ? failure.value : undefined));
}
