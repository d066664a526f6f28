//! The `convert` command. It writes each input in another format, and warns of what that format loses.
//!
//! [`jobs`] pairs inputs with outputs, and [`direction`] chooses their formats. A conversion uses
//! [`streaming`] where it can, and otherwise reads the whole input as a [`Document`].

mod compact;
mod direction;
mod jobs;
mod streaming;

use std::io;

use notations::{Notice, rod};

use self::jobs::Job;
use super::each_file::each_file;
use super::stats::{percent_change, tokens};
use crate::args::{ConvertArgs, ReadArgs, WriteArgs};
use crate::read::document::Document;
use crate::read::input::Input;
use crate::read::json::AsJson;
use crate::read::schema::Rules;
use crate::relay::losses::{Loss, Losses};
use crate::report::failure::{Failure, Fault, Verdict};
use crate::report::terminal::tell;
use crate::report::visible::visible;
use crate::syntax::{Choice, Syntax};
use crate::write::json::{JsonLayout, JsonWriter};
use crate::write::output::Output;
use crate::write::target::{Sink, Target};

pub fn run(args: &ConvertArgs) -> Result<Verdict, Failure> {
    let jobs = jobs::plan(args)?;
    let rules = Rules::load(args.schema.as_deref(), &args.read)?;
    let mut directions = Vec::new();
    for Job { from, to, .. } in jobs.iter().flatten() {
        if !directions.contains(&(from.syntax, *to)) {
            directions.push((from.syntax, *to));
            Target::new(*to, &args.write, &args.read)?;
            args.read.warn_of_unused(&[from.syntax], Some(*to));
            args.write.warn_of_unused(&args.read, from.syntax, *to);
        }
    }
    Ok(each_file(jobs, |job| {
        convert_file(args, rules.as_ref(), job)
            .map(|()| Verdict::Fine)
            .map_err(|failure| with_input_flags(failure, job))
    }))
}

fn convert_file(args: &ConvertArgs, rules: Option<&Rules>, job: &Job) -> Result<(), Failure> {
    let to = job.to;
    let target = Target::new(to, &args.write, &args.read)?;
    let mut input = Input::open(job.input)?;
    let mut output = Output::open(&job.output)?;
    let prefix = prefix_of_remarks(args, &input);

    let losses = convert(args, rules, &mut input, job.from, &target, &mut output);
    let losses = losses.map_err(|failure| match failure {
        Failure::Invalid(_) if input.has_changed() => input.changed(),
        other => other,
    })?;
    // TOON and ROML forbid a final newline, so the library's formats get one only on a terminal.
    if to == Syntax::Json || (output.is_terminal && to != Syntax::Jsonl) {
        output.write("\n")?;
    }
    drop(input);
    losses.report(&prefix, to);
    if !losses.is_empty() {
        output.back_up(job.input)?;
    }
    output.commit()
}

/// Converts `input` into `output` without committing it, and returns what was lost.
fn convert(
    args: &ConvertArgs,
    rules: Option<&Rules>,
    input: &mut Input,
    choice: Choice,
    target: &Target,
    output: &mut Output,
) -> Result<Losses, Failure> {
    let (from, read) = (choice.syntax, input_args(args, target.syntax()));
    if output.is_terminal {
        input.hide_progress();
    }
    let is_compact = args.compact.first_flag().is_some();
    // Counting tokens, reshaping and checking take the whole value.
    let may_stream = !args.stats && !is_compact && rules.is_none();
    let streamed = match (from, target) {
        (Syntax::Toon, Target::Json(JsonLayout::Lines)) if may_stream && !args.reply => {
            streaming::toon_to_lines(input, &read, output)?
        }
        (Syntax::Jsonl, Target::Toon(options)) if may_stream => {
            streaming::lines_to_toon(input, &read, options, output)?
        }
        _ => None,
    };
    if let Some(losses) = streamed {
        return Ok(losses);
    }
    let document = Document::read(input, choice, &read)?;
    let prefix = prefix_of_remarks(args, input);
    if let (count @ 2.., false) = (document.yaml_documents(), target.syntax() == Syntax::Jsonl) {
        tell(format_args!(
            "{prefix}note: the {count} YAML documents are written as one array: --to jsonl gives a line each"
        ));
    }
    let tokens_before = args.stats.then(|| tokens(&document.text));
    let (document, mut losses) = if args.reply {
        data_of_reply(document, args, rules)?
    } else {
        let losses = document.warn_and_count_losses();
        (checked(document, rules)?, losses)
    };
    if let (Target::Json(layout), false) = (target, args.stats) {
        losses.merge(write_json(&document, *layout, output)?);
        return Ok(losses);
    }
    let (text, in_conversion) =
        match (reformatted(&document, &args.write, target, &mut losses)?, target) {
            (Some(text), _) => (text, Losses::default()),
            (_, Target::Toon(options)) if is_compact => {
                compact::convert(&document, &args.compact, options, &prefix)?
            }
            _ => document.convert(target)?,
        };
    losses.merge(in_conversion);
    output.write(&text)?;
    if let Some(before) = tokens_before {
        let after = tokens(&text);
        let to = if is_compact { "compact TOON" } else { target.syntax().name() };
        let change = percent_change(before, after);
        let mut note = format!(
            "{prefix}o200k tokens: {before} as {}, {after} as {to} ({change:+.1}%)",
            from.name()
        );
        // A saving against indented input says little, so the real alternative is shown too.
        if let Ok((json, _)) = document.convert(&Target::COMPACT_JSON) {
            let json = tokens(&json);
            let change = percent_change(json, after);
            note += &format!("\n{prefix}against the {json} of compact JSON: {change:+.1}%");
        }
        output.tell_afterwards(note);
    }
    Ok(losses)
}

/// From ROD to ROD, the text itself in a new layout, if the flags ask for what a `rod::Value` does not keep:
/// comments with `--pretty`, or the order of a map with `--keep-order`.
fn reformatted(
    document: &Document,
    write: &WriteArgs,
    target: &Target,
    losses: &mut Losses,
) -> Result<Option<String>, Failure> {
    if document.syntax != Syntax::Rod || target.syntax() != Syntax::Rod || write.sort_fields {
        return Ok(None);
    }
    if write.keep_order && !document.read.last_duplicate_wins {
        let layout = rod::WriteOptions::new();
        let layout = if write.pretty { layout } else { layout.width(usize::MAX) };
        losses.withdraw(Loss::Comment);
        return layout.reformat(&document.text).map(Some).map_err(|error| document.failure(error));
    }
    let pretty = if write.pretty { rod::reformat(&document.text).ok() } else { None };
    Ok(pretty.filter(|_| losses.withdraw(Loss::Comment)))
}

/// Writes `document` as JSON, and returns what was lost. A text that is far larger than its input is made
/// twice: first to find any error before there is any output, and then to write it piece by piece.
fn write_json(
    document: &Document,
    layout: JsonLayout,
    output: &mut Output,
) -> Result<Losses, Failure> {
    const PIECE: usize = 1 << 20;
    let (limit, mut nowhere) = (8 * PIECE + 4 * document.text.len(), io::sink());
    let (mut rest, losses) = document.transcode(&JsonWriter::new(layout, limit, &mut nowhere))?;
    if !rest.is_whole_text {
        drop(rest);
        let writer = JsonWriter::new(layout, PIECE, output.writer());
        let written = document.transcode(&writer);
        if let Some(error) = writer.into_failure() {
            return Err(Failure::io(output.name(), error));
        }
        (rest, _) = written?;
    }
    output.write(rest.held).map(|()| losses)
}

/// The prefix for notes and warnings: the input's name if there are several inputs, and otherwise nothing.
fn prefix_of_remarks(args: &ConvertArgs, input: &Input) -> String {
    if args.files.len() > 1 { format!("{}: ", visible(&input.name)) } else { String::new() }
}

/// Corrects the flags in a hint. From TOON to TOON, `--indent` and `--spec` describe the output, so a hint
/// about reading must name `--input-indent` and `--input-spec`.
fn with_input_flags(mut failure: Failure, job: &Job) -> Failure {
    if let (Failure::Invalid(fault), Syntax::Toon, Syntax::Toon) =
        (&mut failure, job.from.syntax, job.to)
    {
        let for_input = |hint: String| {
            hint.replace("--indent", "--input-indent").replace("--spec", "--input-spec")
        };
        fault.hint = fault.hint.take().map(for_input);
    }
    failure
}

/// The flags for reading the input. `--spec` and `--indent` apply to it only if the output is not TOON, and
/// `--input-spec` and `--input-indent` override them.
fn input_args(args: &ConvertArgs, to: Syntax) -> ReadArgs {
    let is_for_input = to != Syntax::Toon;
    ReadArgs {
        spec: args.write.input_spec.or(args.read.spec.filter(|_| is_for_input)),
        indent: args.write.input_indent.or(args.read.indent.filter(|_| is_for_input)),
        ..args.read.clone()
    }
}

/// Fails if the document breaks the schema's rules. Otherwise its values get the schema's types.
fn checked<'a>(document: Document<'a>, rules: Option<&Rules>) -> Result<Document<'a>, Failure> {
    let Some(rules) = rules else { return Ok(document) };
    let findings = rules.check(&document)?;
    findings.warnings.iter().for_each(tell);
    if !findings.errors.is_empty() {
        return Err(Failure::Several(findings.errors));
    }
    Ok(match findings.value {
        Some(value) => document.with_value(value),
        None => document,
    })
}

/// Finds the data in a model's reply, prints each mistake that was repaired, and returns the data as a
/// document of its own.
fn data_of_reply<'a>(
    reply: Document<'a>,
    args: &ConvertArgs,
    rules: Option<&Rules>,
) -> Result<(Document<'a>, Losses), Failure> {
    let (options, text) = (reply.read.toon_in_memory(reply.text.len()), &reply.text);
    let as_json = |json| Document::new(reply.name.clone(), json, Syntax::Json, reply.read);
    let (data, repairs) = if let Some(rules) = rules {
        let data = rules.read_reply(&reply, args.partial)?;
        (as_json(String::new()).with_value(data.value), data.repairs)
    } else {
        let data = if args.partial {
            options.from_partial_reply(text)
        } else {
            options.from_reply::<AsJson>(text)
        };
        let data = data.map_err(|error| reply.failure(error))?;
        (as_json(data.value.0), data.repairs)
    };
    for repair in &repairs {
        let label = if repair.is_certain() { "repaired" } else { "warning" };
        tell(Fault::of_notice(&reply.name, label, repair, None));
    }
    if args.certain && !repairs.iter().all(Notice::is_certain) {
        let message = "the reply is not certain: a repair may have lost, cut or changed data";
        return Err(Fault::new(&reply.name, message.into()).into());
    }
    let mut losses = Losses::default();
    // The text around the data is dropped, so a reply that is converted in place needs a backup.
    losses.add(Loss::Silent, 1);
    Ok((data, losses))
}
