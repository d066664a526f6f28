//! Opens and closes the arrays and objects that are not part of a table, and keeps a frame for each.

use super::{Form, Frame, Place, Top, Writer};

impl Writer {
    /// Writes whatever precedes a container that is not part of a table, and returns where the container
    /// stands.
    #[inline(always)]
    fn place_container(&mut self) -> Place {
        if !matches!(self.top.form, Form::Object | Form::List) && !self.leave_compact_form() {
            return Place::Root;
        }
        if self.top.form == Form::Object {
            return Place::Field;
        }
        self.begin_item();
        Place::Item
    }

    /// Turns the innermost container into a list or a plain object, which can hold any value. Returns
    /// `false` if no container is open.
    #[inline(never)]
    fn leave_compact_form(&mut self) -> bool {
        loop {
            match self.top.form {
                Form::Document => return false,
                Form::Object | Form::List => return true,
                Form::Undecided => self.begin_array_as(Form::List),
                Form::Inline => self.abandon_inline(),
                Form::Table | Form::Keyed => self.abandon_table(),
            }
        }
    }

    /// Opens an object that is not part of a table.
    #[inline(never)]
    pub(super) fn open_object(&mut self) {
        let place = self.place_container();
        let margin = if place == Place::Root { 0 } else { self.top.margin + self.options.indent };
        let header = self.out.len();
        if place == Place::Field {
            self.out.push(':');
        }
        let may_be_table = place != Place::Item && self.options.spec.has_v4_syntax();
        self.push(
            Form::Object,
            Frame { may_be_table, body: self.out.len(), ..Frame::new(place, margin, header) },
        );
    }

    /// Closes the innermost object, whether it is plain fields, a row, a nested field group or a keyed
    /// table.
    #[inline(always)]
    pub(super) fn close_object(&mut self) {
        if self.top.form == Form::Object || !self.try_close_row() && !self.try_close_in_table() {
            self.pop_object();
        }
    }

    /// Opens an array whose lines are `indent` spaces deeper than those around it.
    #[inline(always)]
    pub(super) fn open_array(&mut self, place: Place, indent: usize, declared: usize) {
        let frame = Frame::new(place, self.top.margin + indent, self.out.len());
        self.push(Form::Undecided, Frame { declared, ..frame });
    }

    /// Opens any array but a field in the usual layout, which `begin_seq` handles itself. Most often the
    /// array is an item of a list.
    #[inline(never)]
    pub(super) fn open_array_elsewhere(&mut self, declared: usize) {
        if self.top.form == Form::List {
            self.begin_row_line();
            self.out.push_str("- ");
            return self.open_array(Place::Item, self.options.indent, declared);
        }
        self.open_array_anywhere(declared);
    }

    /// Opens an array in any place. An inline array or table around it is rewritten first.
    #[inline(never)]
    fn open_array_anywhere(&mut self, declared: usize) {
        let place = self.place_container();
        if place == Place::Item {
            self.out.push(' ');
        }
        let shares_depth = place == Place::Field
            && self.options.spec.shares_item_depth()
            && self.top.count == 1
            && self.frame().place == Place::Item;
        self.open_array(place, if shares_depth { 0 } else { self.options.indent }, declared);
    }

    /// Closes an array that is empty, or a table, or has another length than its header says.
    #[inline(never)]
    pub(super) fn close_other_array(&mut self, place: Place) {
        match self.top.form {
            Form::Undecided if place == Place::Root && self.options.spec.has_v4_syntax() => {
                self.out.push_str("[]");
            }
            Form::Undecided => {
                self.frame().declared = 0;
                self.begin_array_as(Form::List);
            }
            Form::Table => self.finish_table(),
            _ => {
                // A header of another length moves the text that `originals` points at. They are not
                // needed any more, since an object that holds an array can never be a row.
                self.originals.clear();
                self.rewrite_header(self.top.count);
            }
        }
        self.pop().may_be_row = false;
    }

    #[inline(always)]
    fn push(&mut self, form: Form, frame: Frame) {
        let (parent_form, parent_count) = (self.top.form, self.top.count);
        self.top = Top { form, margin: frame.margin, count: 0 };
        self.frames.push(Frame { parent_form, parent_count, key: self.key, ..frame });
    }

    /// Closes the innermost container, and returns the frame of the one around it.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> &mut Frame {
        let Frame { parent_form, parent_count, .. } = *self.frame();
        self.frames.pop();
        self.top = Top { form: parent_form, margin: self.frame().margin, count: parent_count };
        self.frame()
    }

    /// The frame of the innermost container.
    #[inline]
    pub(super) fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a container is open")
    }
}
