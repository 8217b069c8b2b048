// A schema with two levels of inheritance, and relationship types that join several pairs.
import { defineNode, defineRelationship, t } from 'cypherloom';

export const Place = defineNode('Place', { name: t.string().key() });
export const City = defineNode('City', { population: t.integer() }, { extends: Place });
export const Country = defineNode('Country', { code: t.string() }, { extends: Place });
export const Organisation = defineNode('Organisation', { title: t.string().key() });
export const Company = defineNode('Company', { revenue: t.float() }, { extends: Organisation });
export const University = defineNode('University', { founded: t.date() }, { extends: Organisation });
export const Person = defineNode('Person', {
  id: t.integer().key(),
  firstName: t.string(),
  birthday: t.date(),
  role: t.enum('admin', 'member').optional(),
});
export const Message = defineNode('Message', { number: t.integer().key(), sent: t.datetime() });
export const Comment = defineNode('Comment', { text: t.string() }, { extends: Message });
export const Post = defineNode('Post', { language: t.string().optional() }, { extends: Message });
export const Photo = defineNode('Photo', { imageFile: t.string() }, { extends: Post });
export const Forum = defineNode('Forum', { topic: t.string().key() });
export const Tag = defineNode('Tag', { word: t.string().key() });

export const Knows = defineRelationship('KNOWS', { from: Person, to: Person }, { since: t.integer() });
export const Likes = defineRelationship(
  'LIKES',
  { from: Person, to: Tag },
  { since: t.integer(), stars: t.integer().optional() },
);
export const HasCreator = defineRelationship('HAS_CREATOR', { from: Message, to: Person });
export const ReplyOf = defineRelationship('REPLY_OF', { from: Comment, to: Message });
export const ContainerOf = defineRelationship('CONTAINER_OF', { from: Forum, to: Post });
export const HasTag = defineRelationship('HAS_TAG', { from: [Message, Forum], to: Tag });
export const PartOf = defineRelationship('PART_OF', { from: City, to: Country });
export const LocatedIn = defineRelationship('LOCATED_IN', [
  { from: Person, to: City },
  { from: Photo, to: Country },
]);
export const MemberOf = defineRelationship('MEMBER_OF', [
  { from: Person, to: [Forum, Company] },
  { from: University, to: Country },
]);
