mod messages;
mod reading;
mod writing;
