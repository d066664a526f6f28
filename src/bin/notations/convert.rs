use notations::rod;
use notations::toon::Reply;

use crate::args::{ConvertArgs, ReadArgs};
use crate::document::{AsJson, Document};
use crate::failure::{Failure, Fault};
use crate::input::Input;
use crate::losses::{Loss, Losses};
use crate::output::Output;
use crate::streaming;
use crate::syntax::Syntax;
use crate::target::Target;
use crate::terminal::tell;

pub fn run(args: &ConvertArgs) -> Result<(), Failure> {
    let from = match (args.reply, args.read.from) {
        (true, None | Some(Syntax::Toon)) => Syntax::Toon,
        (true, Some(_)) => return Err(Failure::Usage("--reply reads only TOON".into())),
        (false, from) => Syntax::choose(from, &args.file, "--from")?,
    };
    let to = Syntax::choose(args.to, &args.output, "--to")?;
    let target = Target::new(to, &args.write, &args.read);
    let mut input = Input::open(&args.file)?;
    let mut output = Output::open(&args.output)?;

    let losses = convert(args, &mut input, from, &target, &mut output)?;
    // TOON and ROML forbid a final newline, so the library's formats get one only for the eye.
    if to == Syntax::Json || (output.is_terminal && to != Syntax::Jsonl) {
        output.write("\n")?;
    }
    drop(input);
    losses.report(to);
    if !losses.is_empty() {
        output.back_up(&args.file)?;
    }
    output.commit()
}

fn convert(
    args: &ConvertArgs,
    input: &mut Input,
    from: Syntax,
    target: &Target,
    output: &mut Output,
) -> Result<Losses, Failure> {
    let read = input_args(args, target.syntax());
    if output.is_terminal {
        input.hide_progress();
    }
    let streamed = match (from, target) {
        (Syntax::Toon, Target::JsonLines) if !args.reply => {
            streaming::toon_to_lines(input, &read, output)?
        }
        (Syntax::Jsonl, Target::Toon(options)) => {
            streaming::lines_to_toon(input, &read, options, output)?
        }
        _ => None,
    };
    if let Some(losses) = streamed {
        return Ok(losses);
    }
    let document = Document::read(input, from, &read)?;
    let (document, mut losses) = if args.reply {
        data_of_reply(document, args)?
    } else {
        let losses = document.review();
        (document, losses)
    };
    let keeps_order = from == Syntax::Rod && target.syntax() == from && !args.write.sort_fields;
    let pretty = (keeps_order && args.write.pretty).then(|| rod::reformat(&document.text).ok());
    let (text, in_conversion) = match pretty.flatten() {
        Some(text) if losses.withdraw(Loss::Comment) => (text, Losses::default()),
        _ => document.convert(target)?,
    };
    losses.merge(in_conversion);
    output.write(&text)?;
    Ok(losses)
}

/// `--spec` and `--indent` describe the input only if the output is not TOON.
fn input_args(args: &ConvertArgs, to: Syntax) -> ReadArgs {
    let is_for_input = to != Syntax::Toon;
    ReadArgs {
        spec: args.write.input_spec.or(args.read.spec.filter(|_| is_for_input)),
        indent: args.write.input_indent.or(args.read.indent.filter(|_| is_for_input)),
        ..args.read.clone()
    }
}

fn data_of_reply<'a>(
    reply: Document<'a>,
    args: &ConvertArgs,
) -> Result<(Document<'a>, Losses), Failure> {
    let (options, text) = (reply.read.toon(), &reply.text);
    let data =
        if args.partial { options.from_partial_reply(text) } else { options.from_reply(text) };
    let data: Reply<AsJson> = data.map_err(|error| reply.failure(error))?;
    for repair in &data.repairs {
        let label = if repair.is_certain() { "repaired" } else { "warning" };
        tell(Fault::of_notice(&reply.name, label, repair, None));
    }
    if args.certain && !data.is_certain() {
        let message = "the reply is not certain: a repair may have lost, cut or changed data";
        return Err(Fault::new(&reply.name, message.into()).into());
    }
    let mut losses = Losses::default();
    // Of a reply, only the data is kept.
    losses.add(Loss::Known, 1);
    Ok((Document { text: data.value.0, syntax: Syntax::Json, ..reply }, losses))
}
