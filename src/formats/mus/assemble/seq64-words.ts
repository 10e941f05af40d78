// seq64's mnemonics for the Zelda games and Super Mario 64.

import type { ScriptLevel } from "../../../../driver/index.js";

/** Our mnemonic for a word at each level that has it. After a colon stands an operand that the word implies. */
export type Spelling = Partial<Record<ScriptLevel, string>>;

// Each entry is our mnemonic, and then seq64's community, canon and old canon words for it.

const EVERYWHERE = `end end fin, delay1 yield return, delay delay wait, call call, jump jump, beqz beqz jump0,
  bltz bltz jumpn, bgez bgez jumpp, loop loop loops, loopend loopend loope, break break loopbreak, rjump rjump bra,
  rbeqz rbeqz br0, rbltz rbltz brn`;

const VOICES = "freenotelist unreservenotes deallocvoice, allocnotelist reservenotes allocvoice";

const SEQUENCE = `testchan testchan chksub, stopchan stopchan closesub, subio subio gr_portsbc, ldres loadbank,
  stio stio gr_portwrite, ldio ldio gr_portread, ldchan startchan opensub, rldchan rstartchan brsub, ldseq loadseq,
  runseq unk_c4, scriptctr unk_c5, stop unk_c6, stseq sts gr_store sselfwriteb, sub sub gr_sbc, and and gr_and,
  ldi ldi gr_load, dyncall tblcall, rand rand, notealloc noteallocpolicy defmonomode,
  ldshortgatearr ldshorttablegate gtset, ldshortvelarr ldshorttablevel vtset, mutebhv mutebhv defpause,
  mute mute selfpause, mutescale mutescale pausevolume, freechan disablechan deallocsub, initchan initchan allocsub,
  volscale sexp gr_evolume, volmode sfade volumemode, vol svol volumechg, tempochg tempovar, tempo tempo tempochg,
  rtranspose stprel transofs, transpose stp transchg, unk_ef print dprint,
  subvariation subv, stvariation stv, ldvariation ldv, addtempo temporel tempoofs`;

const CHANNEL = `cdelay cdelay waith, ldsample:0 loadspl, ldsample:1 loadsplp, ldchan startchan sopensub,
  stcio stcio sr_subportwrite dtblopen, ldcio ldcio sr_subportread, subio subio sr_portsbc cmpmyb,
  ldio ldio sr_portread chkmyb, stio stio sr_portwrite cpymyb, rldlayer rstartlayer, testlayer testlayer chknote,
  ldlayer startlayer opennote, dellayer stoplayer closenote, dynldlayer dynstartlayer sr_tblnopen ctblopen,
  ldfilter setfilter, freefilter clearfilter, ldseqtoptr ldptbl, filter copyfilter, ptrtodyntbl p2dyntable,
  dyntbltoptr dyntable2p, dyntblv lddyn, randtoptr randp, rand rand, randvel velrand, randgate gaterand,
  combfilter chorus unk_bb, ptradd addp, randptr randaddp, instr instr prg, dyntbl dyntable tblset, short shorton amode,
  noshort shortoff bmode, dyntbllookup dynsetdyntable sr_jptbl ctbljump, font bank bankchg,
  stseq sts sr_store cselfwriteb, sub sub sr_sbc chkcmp, and and sr_and chkbit, mutebhv mutebhv pausestatus,
  ldseq lds sr_extbl cextable, ldi ldi sr_load cload, stopchan stopchan sclosesub, ldptr ldpi, stptrtoseq stps,
  effects stereoheadseteffects panmode, notealloc noteallocpolicy monomode, sustain relsustain sreverb, bend pitchbend,
  reverb reverb fxmix, vibfreq vibfreq vibpitch, vibdepth vibdepth, releaserate release, env cenvelope envelope,
  transpose ctp strans, panweight panmix spanpow, pan cpan span, freqscale freqscale stune, vol cvol svolume,
  volexp cexp evolume, vibfreqgrad vibfreqenv vibpitchmv, vibdepthgrad vibdepthenv vibdepthmv, vibdelay vibdelay,
  dyncall dyncall sr_calltbl ctblcall, reverbidx reverbidx fxline, samplebook splvari noisemode,
  ldparams ldcparams multitableset, params cparams multiparamset, notepri notepriority priority, stop halt,
  fontinstr bankinstr bprg, vibreset chanreset initpitch, gain filgain, bendfine cbend2, unk_d6 updatesperframe`;

const LAYER = `notedvg notedvg, notedv notedv, notevg notevg, shortdvg snoted, shortdv snotedef, shortvg snotelast,
  ldelay ldelay xxx, shortvel shortvel velo, transpose ltp ntrans, shortdelay shortdelay deflen, legato legatoon tieon,
  nolegato legatooff tieoff, instr linst nprg, portamento portamento sweepfrom sweep, noportamento portamentooff sweepend,
  shortgate shortgate dgate, notepan lpan npan, env lenvelope nenv, nodrumpan drumpanoff killpan, stereo reverbphase phase,
  bendfine lbend2, releaserate lrelease, ldshortvel shorttablevel tvelo, ldshortgate shorttablegate tgate`;

/** The words that show a text to be for Super Mario 64. */
export const SM64_WORDS = ["subv", "stv", "ldv", "temporel", "tempoofs", "updatesperframe"];

function spellings(tables: Record<ScriptLevel, string[]>): Map<string, Spelling> {
  const found = new Map<string, Spelling>();
  for (const [level, table] of Object.entries(tables)) {
    for (const entry of table.join().split(",")) {
      const [mnemonic, ...words] = entry.trim().split(" ");
      for (const word of words) found.set(word, { ...found.get(word), [level]: mnemonic });
    }
  }
  return found;
}

/** By the word in lower case. */
export const SPELLINGS: ReadonlyMap<string, Spelling> = spellings({
  sequence: [EVERYWHERE, VOICES, SEQUENCE],
  channel: [EVERYWHERE, VOICES, CHANNEL],
  layer: [EVERYWHERE, LAYER],
});
