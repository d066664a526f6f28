mod fixtures;
mod messages;
mod reading;
mod writing;
