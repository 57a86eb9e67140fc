/** Not neighbouring controls, so that an Enter meant for what has gone cannot press something else. */
const PLACES = 'tr, fieldset, article, section, [role=tabpanel], main';

/**
 * A step often removes or disables the control that took it, as Approve does, and the browser then leaves the focus
 * nowhere. This moves it to the nearest place that is left, from which Tab goes on. Returns the way to stop.
 */
export function keepFocus(): () => void {
  /** What has the focus, then the places around it. */
  let trail: HTMLElement[] = [];
  /** The same for the screen under a dialog or menu, so beginning with its opener. */
  let screenTrail: HTMLElement[] = [];
  // Two frames, since a dialog that closes takes one to give the focus back by itself.
  const observer = new MutationObserver(() => requestAnimationFrame(() => requestAnimationFrame(rescue)));

  function follow({ target }: FocusEvent): void {
    if (!(target instanceof HTMLElement)) return;
    const ancestors = ancestorsOf(target);
    trail = [target, ...ancestors.filter((each) => each.matches(PLACES))];
    if (target.closest('main')) screenTrail = trail;
    // Not the whole page, whose grids change many times a second.
    observer.disconnect();
    observer.observe(target, { attributeFilter: ['disabled'] });
    for (const ancestor of ancestors) observer.observe(ancestor, { childList: true });
  }

  function rescue(): void {
    const [holder] = trail;
    const isElsewhere = document.activeElement !== document.body && document.activeElement !== holder;
    if (!holder || isUsable(holder) || isElsewhere) return;
    const place = [...trail, ...screenTrail].find(isUsable);
    if (place?.matches(PLACES) && !place.hasAttribute('tabindex')) {
      place.tabIndex = -1;
      place.addEventListener('blur', () => place.removeAttribute('tabindex'), { once: true });
    }
    place?.focus({ preventScroll: true });
  }

  document.addEventListener('focusin', follow);
  return () => {
    document.removeEventListener('focusin', follow);
    observer.disconnect();
  };
}

function isUsable(element: HTMLElement): boolean {
  return element.isConnected && !element.matches(':disabled');
}

function ancestorsOf({ parentElement }: HTMLElement): HTMLElement[] {
  return parentElement ? [parentElement, ...ancestorsOf(parentElement)] : [];
}
