mod editing;
mod messages;
mod reading;
mod value;
mod writing;
