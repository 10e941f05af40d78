import type { Voice } from "./voice.js";

// Original: AudioListItem, Audio_InitNoteList (MM: AudioList_InitNoteList)
/** A doubly linked list. The order matters: it decides which voice is taken next. */
export class VoiceList {
  first: Voice | null = null;
  last: Voice | null = null;

  constructor(public pool: VoicePool) {}

  // Original: Audio_AudioListPushFront (MM: AudioList_PushFront)
  moveToFront(voice: Voice): void {
    voice.list.remove(voice);
    this.link(voice, null, this.first);
  }

  // Original: AudioSeq_AudioListPopBack (MM: AudioList_PopBack), then a push
  moveToBack(voice: Voice): void {
    voice.list.remove(voice);
    this.append(voice);
  }

  // Original: AudioSeq_AudioListPushBack (MM: AudioList_PushBack)
  /** For a voice that is in no list yet. */
  append(voice: Voice): void {
    this.link(voice, this.last, null);
  }

  // Original: Audio_FindNodeWithPrioLessThan (MM: AudioList_FindNodeWithPrioLessThan)
  /** The last voice of the lowest priority, if that is below `priority`. */
  lowestPriorityBelow(priority: number): Voice | null {
    let lowest = this.first;
    if (lowest === null) return null;
    for (let voice = lowest.next; voice !== null; voice = voice.next) {
      if (voice.priority <= lowest.priority) lowest = voice;
    }
    return lowest.priority < priority ? lowest : null;
  }

  private link(voice: Voice, previous: Voice | null, next: Voice | null): void {
    voice.list = this;
    this.join(previous, voice);
    this.join(voice, next);
  }

  // Original: Audio_AudioListRemove (MM: AudioList_Remove)
  private remove(voice: Voice): void {
    this.join(voice.previous, voice.next);
  }

  private join(before: Voice | null, after: Voice | null): void {
    if (before === null) this.first = after;
    else before.next = after;
    if (after === null) this.last = before;
    else after.previous = before;
  }
}

// Original: NotePool, Audio_InitNoteLists (MM: AudioList_InitNoteLists)
/** The voices that a channel or a player has reserved, or those that all share, by what they are doing. */
export class VoicePool {
  disabled = new VoiceList(this);
  decaying = new VoiceList(this);
  /** Fading out fast, to be handed to another layer. */
  releasing = new VoiceList(this);
  active = new VoiceList(this);
  lists = [this.disabled, this.decaying, this.releasing, this.active];

  // Original: Audio_NotePoolClear (MM: AudioList_ClearNotePool)
  giveAllTo(pool: VoicePool): void {
    for (let i = 0; i < this.lists.length; i++) {
      const list = this.lists[i];
      while (list.first !== null) pool.lists[i].moveToBack(list.first);
    }
  }

  // Original: Audio_NotePoolFill (MM: AudioList_FillNotePool)
  /** Replaces the reservation by `count` voices, the least busy first. */
  reserveFrom(pool: VoicePool, count: number): void {
    this.giveAllTo(pool);
    let wanted = count;
    for (let i = 0; i < this.lists.length; i++) {
      const list = pool.lists[i];
      for (; wanted > 0 && list.last !== null; wanted--) this.lists[i].moveToBack(list.last);
    }
  }
}
